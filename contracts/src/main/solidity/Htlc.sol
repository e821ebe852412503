// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Custody} from "./Custody.sol";
import {Hashes} from "./Hashes.sol";
import {Kind, State, Terms} from "./IHtlc.sol";
import {Waivers} from "./Waivers.sol";

/// @notice Holds every lock of one chain. See `IHtlc` for what each function promises.
/// @dev One guard covers every function that opens or closes a lock. An ERC-20 lock measures what arrived by
/// this contract's balance, which a nested lock would count twice and a nested payout would hide.
contract Htlc is Custody, ReentrancyGuardTransient {
    struct Record {
        State state;
        bool owed;
    }

    mapping(bytes32 id => Record) private _records;

    function lock(Terms calldata terms, bytes32 swapId) external payable nonReentrant {
        if (msg.sender != terms.sender) revert NotSender(msg.sender, terms.sender);
        Kind kind = terms.kind;
        if (kind != Kind.Native && kind != Kind.Erc20) revert WrongKind(kind);
        uint256 value = kind == Kind.Native ? terms.amount : 0;
        if (msg.value != value) revert WrongValue(msg.value, value);
        _open(terms, swapId);
        if (kind == Kind.Erc20) _pullErc20(terms);
    }

    /// @notice Locks an ERC-721 that its owner sent with `abi.encode(terms, swapId)`.
    function onERC721Received(address operator, address from, uint256 tokenId, bytes calldata data)
        external
        nonReentrant
        returns (bytes4)
    {
        _openReceived(Kind.Erc721, operator, from, tokenId, 1, data);
        if (IERC721(msg.sender).ownerOf(tokenId) != address(this)) revert ShortDelivery(0, 1);
        return this.onERC721Received.selector;
    }

    /// @notice Locks an amount of an ERC-1155 that its owner sent with `abi.encode(terms, swapId)`.
    function onERC1155Received(address operator, address from, uint256 tokenId, uint256 amount, bytes calldata data)
        external
        nonReentrant
        returns (bytes4)
    {
        _openReceived(Kind.Erc1155, operator, from, tokenId, amount, data);
        uint256 held = IERC1155(msg.sender).balanceOf(address(this), tokenId);
        if (held < amount) revert ShortDelivery(held, amount);
        return this.onERC1155Received.selector;
    }

    function claim(Terms calldata terms, bytes32[] calldata secrets) external nonReentrant {
        bytes32 id = _lockedId(terms);
        if (_expired(terms.deadline)) revert DeadlinePassed(terms.deadline);
        if (Hashes.hashlockOf(secrets) != terms.hashlock) revert WrongSecrets(terms.hashlock);
        emit Revealed(terms.hashlock, secrets);
        _claim(id, terms);
    }

    function claimBatch(Terms[] calldata terms, bytes32[] calldata secrets) external nonReentrant {
        bytes32 hashlock = Hashes.hashlockOf(secrets);
        bool revealed = false;
        for (uint256 i = 0; i < terms.length; ++i) {
            Terms calldata leg = terms[i];
            if (leg.hashlock != hashlock) revert WrongSecrets(leg.hashlock);
            bytes32 id = Hashes.idOfCalldata(leg);
            if (_records[id].state != State.Locked || _expired(leg.deadline)) continue;
            if (!revealed) emit Revealed(hashlock, secrets);
            revealed = true;
            _claim(id, leg);
        }
    }

    function refund(Terms calldata terms, bytes calldata waiver) external nonReentrant {
        bytes32 id = _lockedId(terms);
        if (_refundIfDue(id, terms, waiver)) return;
        if (waiver.length == 0) revert DeadlineNotReached(terms.deadline);
        revert BadWaiver(id);
    }

    function refundBatch(Terms[] calldata terms, bytes[] calldata waivers) external nonReentrant {
        if (terms.length != waivers.length) revert LengthsDiffer(terms.length, waivers.length);
        for (uint256 i = 0; i < terms.length; ++i) {
            bytes32 id = Hashes.idOfCalldata(terms[i]);
            if (_records[id].state == State.Locked) _refundIfDue(id, terms[i], waivers[i]);
        }
    }

    function withdraw(Terms calldata terms, address to) external nonReentrant {
        bytes32 id = Hashes.idOfCalldata(terms);
        Record storage record = _records[id];
        if (!record.owed) revert NotOwed(id);
        address owner = record.state == State.Claimed ? terms.recipient : terms.sender;
        if (msg.sender != owner) revert NotOwner(msg.sender, owner);
        _checkRecipient(to);
        record.owed = false;
        emit Withdrawn(id, to);
        _send(terms, to);
    }

    function stateOf(bytes32 id) external view returns (State) {
        return _records[id].state;
    }

    function statesOf(bytes32[] calldata ids) external view returns (State[] memory states) {
        states = new State[](ids.length);
        for (uint256 i = 0; i < ids.length; ++i) {
            states[i] = _records[ids[i]].state;
        }
    }

    function isOwed(bytes32 id) external view returns (bool) {
        return _records[id].owed;
    }

    /// @dev The caller is the token. An approved operator is refused: only a sender may use up its own ids.
    function _openReceived(
        Kind kind,
        address operator,
        address from,
        uint256 tokenId,
        uint256 amount,
        bytes calldata data
    ) private {
        if (data.length != Hashes.TERMS_SIZE + 32) revert TransferDiffersFromTerms();
        (Terms memory terms, bytes32 swapId) = abi.decode(data, (Terms, bytes32));
        if (operator != terms.sender) revert NotSender(operator, terms.sender);
        if (terms.kind != kind) revert WrongKind(terms.kind);
        if (terms.token != msg.sender || terms.sender != from || terms.tokenId != tokenId || terms.amount != amount) {
            revert TransferDiffersFromTerms();
        }
        _open(terms, swapId);
    }

    function _open(Terms memory terms, bytes32 swapId) private {
        _checkRecipient(terms.recipient);
        if (!_isCanonical(terms)) revert BadAsset(terms.kind, terms.token, terms.tokenId, terms.amount);
        if (_expired(terms.deadline)) revert DeadlinePassed(terms.deadline);
        bytes32 id = Hashes.idOf(terms);
        if (_records[id].state != State.None) revert IdUsed(id);
        _records[id].state = State.Locked;
        emit Locked(
            terms.sender,
            terms.recipient,
            terms.hashlock,
            id,
            swapId,
            terms.kind,
            terms.token,
            terms.tokenId,
            terms.amount,
            terms.deadline,
            terms.leg
        );
    }

    function _claim(bytes32 id, Terms calldata terms) private {
        _records[id].state = State.Claimed;
        emit Claimed(id);
        _payOrOwe(id, terms, terms.recipient);
    }

    function _refundIfDue(bytes32 id, Terms calldata terms, bytes calldata waiver) private returns (bool) {
        bool waived = waiver.length > 0 && Waivers.isValid(waiver, id, terms.recipient);
        if (!waived && !_expired(terms.deadline)) return false;
        _records[id].state = State.Refunded;
        emit Refunded(id, waived);
        _payOrOwe(id, terms, terms.sender);
        return true;
    }

    function _payOrOwe(bytes32 id, Terms calldata terms, address owner) private {
        if (_trySend(id, terms, owner)) return;
        _records[id].owed = true;
        emit Owed(id, owner);
    }

    function _lockedId(Terms calldata terms) private view returns (bytes32 id) {
        id = Hashes.idOfCalldata(terms);
        State state = _records[id].state;
        if (state != State.Locked) revert NotLocked(id, state);
    }

    function _checkRecipient(address recipient) private view {
        if (recipient == address(0) || recipient == address(this)) revert BadRecipient(recipient);
    }

    function _expired(uint64 deadline) private view returns (bool) {
        return block.timestamp >= deadline;
    }

    /// @dev One transfer has one spelling, and so one id.
    function _isCanonical(Terms memory terms) private pure returns (bool) {
        if (terms.amount == 0) return false;
        if (terms.kind == Kind.Native) return terms.token == address(0) && terms.tokenId == 0;
        if (terms.kind == Kind.Erc20) return terms.token != address(0) && terms.tokenId == 0;
        return true; // Every field has been compared with the transfer that brought the token.
    }
}
