// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {IERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Permit.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Kind} from "./IHtlc.sol";
import {IJointHtlc, JointLeg, Permit} from "./IJointHtlc.sol";
import {JointCalldata} from "./JointCalldata.sol";

/// @notice Moves the legs of joint locks in and out. Knows nothing of who may have them.
abstract contract JointCustody is IJointHtlc {
    using SafeERC20 for IERC20;

    /// @dev What no payout may touch, so that the lock can still record what it owes.
    uint256 private constant GAS_TO_FINISH = 15_000;

    /// @notice Only this contract may call. It gives a payout a frame of its own, so that a payout which counts as
    /// failed has moved nothing, whatever the token did before it said so.
    function payOut(JointLeg calldata leg, address to) external {
        if (msg.sender != address(this)) revert NotSelf(msg.sender);
        _send(leg, to);
    }

    /// @notice Accepts only what this contract is taking itself. ERC-721s are taken without a hook, so they have none.
    function onERC1155Received(address operator, address, uint256, uint256, bytes calldata)
        external
        view
        returns (bytes4)
    {
        if (operator != address(this)) revert NotSelf(operator);
        return this.onERC1155Received.selector;
    }

    function _tryPermit(JointLeg calldata leg, Permit calldata p) internal {
        LowLevelCall.callNoReturn(
            leg.token,
            abi.encodeCall(IERC20Permit.permit, (leg.sender, address(this), p.value, p.deadline, p.v, p.r, p.s))
        );
    }

    /// @dev Moves a leg from its sender, or reverts. What `to` holds must grow by the amount, so that neither a fee
    /// nor a token of another kind lets a leg count what is here already.
    function _take(JointLeg memory leg, uint256 index, address to) internal {
        uint256 before = _holding(leg, index, to);
        bool accepted = _tryTransferFrom(leg, to);
        uint256 held = _holding(leg, index, to);
        uint256 delivered = held > before ? held - before : 0;
        if (!accepted) {
            if (delivered == 0) _revertIfSenderAtFault(leg, index);
            revert TransferFailed(index);
        }
        if (delivered < leg.amount) revert ShortDelivery(index, delivered);
    }

    /// @dev Pays within `payoutGas`, or moves nothing and returns false.
    function _trySend(JointLeg calldata leg, address to, uint256 payoutGas) internal returns (bool) {
        uint256 left = gasleft();
        if (left < GAS_TO_FINISH) return false;
        left -= GAS_TO_FINISH;
        return JointCalldata.callSelf(this.payOut.selector, leg, to, payoutGas < left ? payoutGas : left);
    }

    /// @dev Pays or reverts.
    function _send(JointLeg calldata leg, address to) internal {
        if (leg.kind == Kind.Erc20) {
            // Some tokens return false from a transfer that worked. Taking their word would hold the funds for ever.
            IERC20 token = IERC20(leg.token);
            uint256 held = token.balanceOf(address(this));
            if (!token.trySafeTransfer(to, leg.amount) && token.balanceOf(address(this)) + leg.amount != held) {
                revert PayoutFailed();
            }
        } else if (leg.kind == Kind.Erc721) {
            IERC721(leg.token).safeTransferFrom(address(this), to, leg.tokenId);
        } else {
            IERC1155(leg.token).safeTransferFrom(address(this), to, leg.tokenId, leg.amount, "");
        }
    }

    function _tryTransferFrom(JointLeg memory leg, address to) private returns (bool) {
        if (leg.kind == Kind.Erc20) return IERC20(leg.token).trySafeTransferFrom(leg.sender, to, leg.amount);
        bytes memory transfer;
        if (leg.kind == Kind.Erc1155) {
            transfer = abi.encodeCall(IERC1155.safeTransferFrom, (leg.sender, to, leg.tokenId, leg.amount, ""));
        } else if (to == address(this)) {
            transfer = abi.encodeCall(IERC721.transferFrom, (leg.sender, to, leg.tokenId));
        } else {
            transfer = abi.encodeWithSignature("safeTransferFrom(address,address,uint256)", leg.sender, to, leg.tokenId);
        }
        return LowLevelCall.callNoReturn(leg.token, transfer);
    }

    function _revertIfSenderAtFault(JointLeg memory leg, uint256 index) private view {
        if (_holding(leg, index, leg.sender) < leg.amount) revert NoFunds(index, leg.sender);
        (uint256 sender, uint256 self) = (uint160(leg.sender), uint160(address(this)));
        bool approved = leg.kind == Kind.Erc20
            ? _ask(leg.token, index, IERC20.allowance.selector, sender, self) >= leg.amount
            : _ask(leg.token, index, IERC721.isApprovedForAll.selector, sender, self) != 0
                || (leg.kind == Kind.Erc721
                    && _ask(leg.token, index, IERC721.getApproved.selector, leg.tokenId, 0) == self);
        if (!approved) revert NoApproval(index, leg.sender);
    }

    function _holding(JointLeg memory leg, uint256 index, address owner) private view returns (uint256) {
        if (leg.kind == Kind.Erc20) return _ask(leg.token, index, IERC20.balanceOf.selector, uint160(owner), 0);
        if (leg.kind == Kind.Erc1155) {
            return _ask(leg.token, index, IERC1155.balanceOf.selector, uint160(owner), leg.tokenId);
        }
        return _ask(leg.token, index, IERC721.ownerOf.selector, leg.tokenId, 0) == uint160(owner) ? 1 : 0;
    }

    /// @dev Reads one word from a token, which ignores an argument that it does not take. The token gets half of the
    /// gas and only one word is copied, so that whatever it does, the error can still name its leg.
    function _ask(address token, uint256 index, bytes4 selector, uint256 first, uint256 second)
        private
        view
        returns (uint256 answer)
    {
        bool answered;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, selector)
            mstore(add(input, 4), first)
            mstore(add(input, 36), second)
            answered := staticcall(shr(1, gas()), token, input, 68, 0, 32)
            answered := and(answered, gt(returndatasize(), 31))
            answer := mload(0)
        }
        if (!answered) revert TransferFailed(index);
    }
}
