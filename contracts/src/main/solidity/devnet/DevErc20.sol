// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// @notice An ERC-20 for local chains. Anyone may mint.
contract DevErc20 is ERC20 {
    uint8 private immutable DECIMALS;

    constructor(string memory symbol_, uint8 decimals_) ERC20(symbol_, symbol_) {
        DECIMALS = decimals_;
    }

    function mint(address[] calldata owners, uint256[] calldata amounts) external {
        for (uint256 i = 0; i < owners.length; ++i) {
            _mint(owners[i], amounts[i]);
        }
    }

    function decimals() public view override returns (uint8) {
        return DECIMALS;
    }
}
