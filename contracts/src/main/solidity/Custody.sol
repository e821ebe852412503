// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {IHtlc, Kind, Terms} from "./IHtlc.sol";

/// @notice Moves assets in and out. Knows nothing of who may have them.
abstract contract Custody is IHtlc {
    using SafeERC20 for IERC20;

    /// @dev What one payout may burn, so that one leg cannot starve the rest of its batch.
    uint256 private constant PAYOUT_GAS = 200_000;

    /// @dev A call keeps back a 64th of the gas, after up to 39,200 for reaching a cold, new or delegated account.
    uint256 private constant GAS_FOR_FULL_PAYOUT = PAYOUT_GAS + PAYOUT_GAS / 50 + 42_000;

    /// @notice Only this contract may call. It gives a token's payout a frame of its own, so that a payout
    /// which counts as failed has moved nothing, whatever the token did before it said so.
    function payOut(Terms calldata terms, address to) external {
        if (msg.sender != address(this)) revert NotSelf(msg.sender);
        _send(terms, to);
    }

    function _pullErc20(Terms calldata terms) internal {
        IERC20 token = IERC20(terms.token);
        uint256 held = token.balanceOf(address(this));
        token.safeTransferFrom(msg.sender, address(this), terms.amount);
        uint256 delivered = token.balanceOf(address(this)) - held;
        if (delivered < terms.amount) revert ShortDelivery(delivered, terms.amount);
    }

    /// @dev Pays within the allowance, or moves nothing and returns false. A failure counts only if the payout
    /// had all of its allowance: otherwise the caller, or a gas estimate, could make a good payout fail.
    function _trySend(bytes32 id, Terms calldata terms, address to) internal returns (bool sent) {
        bool fullAllowance = gasleft() >= GAS_FOR_FULL_PAYOUT;
        if (terms.kind == Kind.Native) {
            uint256 amount = terms.amount;
            // Assembly, because Solidity's call copies whatever the callee returns, at the batch's expense.
            // solhint-disable-next-line no-inline-assembly
            assembly ("memory-safe") {
                sent := call(PAYOUT_GAS, to, amount, 0, 0, 0, 0)
            }
        } else {
            try this.payOut{gas: PAYOUT_GAS}(terms, to) {
                sent = true;
            } catch {
                sent = false;
            }
        }
        if (!sent && !fullAllowance) revert PayoutStarved(id);
    }

    /// @dev Pays or reverts.
    function _send(Terms calldata terms, address to) internal {
        Kind kind = terms.kind;
        if (kind == Kind.Erc20) {
            _sendErc20(IERC20(terms.token), to, terms.amount);
        } else if (kind == Kind.Erc721) {
            IERC721(terms.token).safeTransferFrom(address(this), to, terms.tokenId);
        } else if (kind == Kind.Erc1155) {
            IERC1155(terms.token).safeTransferFrom(address(this), to, terms.tokenId, terms.amount, "");
        } else {
            (bool sent,) = to.call{value: terms.amount}("");
            if (!sent) revert PayoutFailed();
        }
    }

    /// @dev Some tokens return false from a transfer that worked. Taking their word would hold the funds for ever.
    function _sendErc20(IERC20 token, address to, uint256 amount) private {
        uint256 held = token.balanceOf(address(this));
        if (!token.trySafeTransfer(to, amount) && token.balanceOf(address(this)) + amount != held) {
            revert PayoutFailed();
        }
    }
}
