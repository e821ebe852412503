// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IJointHtlc, JointLeg, JointTerms} from "./IJointHtlc.sol";

/* solhint-disable no-inline-assembly */

/// @notice Works on legs where they lie in calldata, which saves decoding and encoding each of their fields again.
/// @dev A leg is seven words, laid out alike in calldata, by `abi.encode` and by EIP-712. Nothing here checks for stray
/// bits. A leg that has any changes the id, and that id cannot be locked, since taking a leg decodes all of it.
library JointCalldata {
    uint256 private constant LEG_SIZE = 224;

    /// @dev Does what `emit Locked(id, terms.hashlock, terms)` does.
    function emitLocked(bytes32 id, JointTerms calldata terms) internal {
        JointLeg[] calldata legs = terms.legs;
        address[] calldata crossing = terms.crossingRecipients;
        bytes32 topic = IJointHtlc.Locked.selector;
        bytes32 hashlock = terms.hashlock;
        assembly ("memory-safe") {
            // Each array is copied with its length, which is the word before it.
            let legsSize := add(32, mul(legs.length, LEG_SIZE))
            let crossingSize := add(32, mul(crossing.length, 32))
            let data := mload(0x40)
            let head := add(data, 32)
            mstore(data, 32)
            // The head is six words. The second and the last say where the arrays start.
            calldatacopy(head, terms, 192)
            mstore(add(head, 32), 192)
            mstore(add(head, 160), add(192, legsSize))
            calldatacopy(add(head, 192), sub(legs.offset, 32), legsSize)
            calldatacopy(add(head, add(192, legsSize)), sub(crossing.offset, 32), crossingSize)
            log3(data, add(224, add(legsSize, crossingSize)), topic, id, hashlock)
        }
    }

    /// @dev Calls a function of this contract with a leg and an address, and copies nothing that it returns.
    function callSelf(bytes4 selector, JointLeg calldata leg, address to, uint256 gasLimit) internal returns (bool ok) {
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, selector)
            calldatacopy(add(input, 4), leg, LEG_SIZE)
            mstore(add(input, add(4, LEG_SIZE)), to)
            ok := call(gasLimit, address(), 0, input, add(36, LEG_SIZE), 0, 0)
        }
    }

    /// @return hash EIP-712's hash of an array of legs
    function hashLegs(JointLeg[] calldata legs, bytes32 legType) internal pure returns (bytes32 hash) {
        assembly ("memory-safe") {
            let scratch := mload(0x40)
            let hashes := add(scratch, add(32, LEG_SIZE))
            mstore(scratch, legType)
            for { let i := 0 } lt(i, legs.length) { i := add(i, 1) } {
                calldatacopy(add(scratch, 32), add(legs.offset, mul(i, LEG_SIZE)), LEG_SIZE)
                mstore(add(hashes, mul(i, 32)), keccak256(scratch, add(32, LEG_SIZE)))
            }
            hash := keccak256(hashes, mul(legs.length, 32))
        }
    }

    /// @return first whether no earlier leg has the sender of `legs[index]`, which is a leg's first word
    function isFirstOfItsSender(JointLeg[] calldata legs, uint256 index) internal pure returns (bool first) {
        assembly ("memory-safe") {
            let leg := add(legs.offset, mul(index, LEG_SIZE))
            let earliest := legs.offset
            for {} xor(calldataload(earliest), calldataload(leg)) {} { earliest := add(earliest, LEG_SIZE) }
            first := eq(earliest, leg)
        }
    }
}
