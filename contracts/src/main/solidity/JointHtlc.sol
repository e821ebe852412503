// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Hashes} from "./Hashes.sol";
import {Kind, State} from "./IHtlc.sol";
import {JointLeg, JointTerms, Permit} from "./IJointHtlc.sol";
import {JointCalldata} from "./JointCalldata.sol";
import {JointCustody} from "./JointCustody.sol";
import {JointDigests} from "./JointDigests.sol";

/// @notice Holds every joint lock of one chain. See `IJointHtlc` for what each function promises.
/// @dev One guard covers every function that moves a leg. What arrived is measured by balances, which a nested lock
/// would count twice and a nested payout would hide.
contract JointHtlc is JointCustody, ReentrancyGuardTransient {
    struct Record {
        State state;
        uint16 owed;
    }

    uint256 private constant MAX_LOCKED_LEGS = 16;
    uint256 private constant MAX_DIRECT_LEGS = 64;

    mapping(bytes32 id => Record) private _records;

    function lock(JointTerms calldata terms, bytes[] calldata signatures, Permit[] calldata permits)
        external
        nonReentrant
    {
        uint256 crossing = terms.crossingRecipients.length;
        if (terms.hashlock == 0 || terms.lockBy > terms.deadline) revert BadTerms();
        if (terms.legs.length > MAX_LOCKED_LEGS || crossing == 0 || crossing > MAX_LOCKED_LEGS) revert BadTerms();
        _open(terms, signatures, permits, State.Locked);
    }

    function settle(JointTerms calldata terms, bytes[] calldata signatures, Permit[] calldata permits)
        external
        nonReentrant
    {
        if (terms.hashlock != 0 || terms.deadline != 0) revert BadTerms();
        if (terms.legs.length > MAX_DIRECT_LEGS || terms.crossingRecipients.length != 0) revert BadTerms();
        emit Claimed(_open(terms, signatures, permits, State.Claimed));
    }

    function claim(JointTerms calldata terms, bytes32[] calldata secrets, uint256 payouts, uint256 payoutGas)
        external
        nonReentrant
    {
        bytes32 id = _lockedId(terms);
        if (block.timestamp >= terms.deadline) revert DeadlinePassed(terms.deadline);
        if (Hashes.hashlockOf(secrets) != terms.hashlock) revert WrongSecrets(terms.hashlock);
        emit Revealed(terms.hashlock, secrets);
        emit Claimed(id);
        _close(id, terms.legs, State.Claimed, payouts, payoutGas);
    }

    function refund(JointTerms calldata terms, bytes[] calldata waivers, uint256 payouts, uint256 payoutGas)
        external
        nonReentrant
    {
        bytes32 id = _lockedId(terms);
        bool early = block.timestamp < terms.deadline;
        if (early) {
            if (waivers.length == 0) revert DeadlineNotReached(terms.deadline);
            _checkWaivers(id, terms.crossingRecipients, waivers);
        }
        emit Refunded(id, early);
        _close(id, terms.legs, State.Refunded, payouts, payoutGas);
    }

    function withdraw(JointTerms calldata terms, uint256 index, address to) external nonReentrant {
        bytes32 id = JointDigests.ofTerms(terms);
        Record storage record = _records[id];
        if ((record.owed >> index) & 1 == 0) revert NotOwed(id, index);
        JointLeg calldata leg = terms.legs[index];
        address owner = _ownerOf(leg, record.state);
        if (to != owner && msg.sender != owner) revert NotOwner(msg.sender, owner);
        if (!_canReceive(to)) revert BadRecipient(to);
        record.owed ^= uint16(1 << index);
        emit Withdrawn(id, index, to);
        _send(leg, to);
    }

    function idOf(JointTerms calldata terms) external view returns (bytes32) {
        return JointDigests.ofTerms(terms);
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

    function owedOf(bytes32 id) external view returns (uint256) {
        return _records[id].owed;
    }

    /// @dev No token is called until every sender's signature has been checked.
    function _open(JointTerms calldata terms, bytes[] calldata signatures, Permit[] calldata permits, State state)
        private
        returns (bytes32 id)
    {
        JointLeg[] calldata legs = terms.legs;
        if (legs.length == 0) revert BadTerms();
        if (block.timestamp >= terms.lockBy) revert LockByPassed(terms.lockBy);
        id = JointDigests.ofTerms(terms);
        if (_records[id].state != State.None) revert IdUsed(id);
        _records[id].state = state;
        _checkSignatures(id, legs, signatures);
        JointCalldata.emitLocked(id, terms);
        for (uint256 i = 0; i < permits.length; ++i) {
            if (permits[i].index < legs.length) _tryPermit(legs[permits[i].index], permits[i]);
        }
        for (uint256 i = 0; i < legs.length; ++i) {
            // The copy checks every field for stray bits, which `JointCalldata` relies on.
            JointLeg memory leg = legs[i];
            address to = state == State.Locked ? address(this) : leg.recipient;
            if (!_isCanonical(leg) || !_canReceive(leg.recipient) || leg.sender == to) revert BadLeg(i);
            emit LegLocked(leg.sender, leg.recipient, id);
            _take(leg, i, to);
        }
    }

    function _close(bytes32 id, JointLeg[] calldata legs, State state, uint256 payouts, uint256 payoutGas) private {
        _records[id].state = state;
        uint256 owed = 0;
        for (uint256 i = 0; i < legs.length; ++i) {
            uint256 bit = 1 << i;
            if (payouts & bit == 0 || !_trySend(legs[i], _ownerOf(legs[i], state), payoutGas)) owed |= bit;
        }
        if (owed == 0) return;
        _records[id].owed = uint16(owed);
        emit Owed(id, owed);
    }

    function _checkSignatures(bytes32 id, JointLeg[] calldata legs, bytes[] calldata signatures) private view {
        uint256 signers = 0;
        for (uint256 i = 0; i < legs.length; ++i) {
            if (!JointCalldata.isFirstOfItsSender(legs, i)) continue;
            address sender = legs[i].sender;
            if (signers == signatures.length || !_signed(sender, id, signatures[signers])) revert BadSignature(sender);
            ++signers;
        }
        if (signers != signatures.length) revert BadSignatureCount(signatures.length);
    }

    function _checkWaivers(bytes32 id, address[] calldata signers, bytes[] calldata waivers) private view {
        if (waivers.length != signers.length) revert BadSignatureCount(waivers.length);
        bytes32 digest = JointDigests.ofWaiver(id);
        for (uint256 i = 0; i < signers.length; ++i) {
            if (!_signed(signers[i], digest, waivers[i])) revert BadWaiver(signers[i]);
        }
    }

    /// @dev The key comes first: an EIP-7702 account has code, which need not know EIP-1271.
    function _signed(address signer, bytes32 digest, bytes calldata signature) private view returns (bool) {
        (address key, ECDSA.RecoverError failure,) = ECDSA.tryRecoverCalldata(digest, signature);
        return (failure == ECDSA.RecoverError.NoError && key == signer)
            || SignatureChecker.isValidERC1271SignatureNowCalldata(signer, digest, signature);
    }

    function _lockedId(JointTerms calldata terms) private view returns (bytes32 id) {
        id = JointDigests.ofTerms(terms);
        State state = _records[id].state;
        if (state != State.Locked) revert NotLocked(id, state);
    }

    function _canReceive(address recipient) private view returns (bool) {
        return recipient != address(0) && recipient != address(this);
    }

    function _ownerOf(JointLeg calldata leg, State closed) private pure returns (address) {
        return closed == State.Claimed ? leg.recipient : leg.sender;
    }

    /// @dev One transfer has one spelling.
    function _isCanonical(JointLeg memory leg) private pure returns (bool) {
        if (leg.kind == Kind.Erc20) return leg.amount != 0 && leg.tokenId == 0;
        if (leg.kind == Kind.Erc721) return leg.amount == 1;
        return leg.kind == Kind.Erc1155 && leg.amount != 0;
    }
}
