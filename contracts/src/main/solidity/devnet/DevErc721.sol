// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";

/// @notice An ERC-721 for local chains. Anyone may mint.
contract DevErc721 is ERC721 {
    constructor(string memory symbol_) ERC721(symbol_, symbol_) {}

    function mint(address[] calldata owners, uint256[] calldata tokenIds) external {
        for (uint256 i = 0; i < owners.length; ++i) {
            _mint(owners[i], tokenIds[i]);
        }
    }
}
