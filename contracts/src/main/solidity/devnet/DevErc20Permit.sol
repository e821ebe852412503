// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Permit.sol";

/// @notice `DevErc20` with EIP-2612 permits. Anyone may mint.
contract DevErc20Permit is ERC20Permit {
    uint8 private immutable DECIMALS;

    constructor(string memory symbol_, uint8 decimals_) ERC20(symbol_, symbol_) ERC20Permit(symbol_) {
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
