// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";

/// @notice An ERC-1155 for local chains. Anyone may mint.
contract DevErc1155 is ERC1155("") {
    function mint(address[] calldata owners, uint256[] calldata tokenIds, uint256[] calldata amounts) external {
        for (uint256 i = 0; i < owners.length; ++i) {
            _mint(owners[i], tokenIds[i], amounts[i], "");
        }
    }
}
