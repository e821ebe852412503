// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";
import {QuirkyAccount} from "./support/QuirkyAccount.sol";

contract ReentrancyTest is Fixture {
    bytes4 private constant GUARDED = ReentrancyGuardTransient.ReentrancyGuardReentrantCall.selector;

    function testFuzz_aTokenCannotEnterWhileItIsLocked(uint8 entry) public {
        Terms memory terms = quirkyLeg();
        quirky.callBackWith(_call(entry, terms));
        locked(terms);
        vm.assertEq(bytes4(quirky.callbackFailure()), GUARDED);
        assertState(terms, State.Locked);
    }

    function testFuzz_aTokenCannotEnterWhileItIsPaid(uint8 entry) public {
        Terms memory terms = locked(quirkyLeg());
        quirky.callBackWith(_call(entry, terms));
        htlc.claim(terms, secrets(3));
        vm.assertEq(bytes4(quirky.callbackFailure()), GUARDED);
        assertPaid(terms, State.Claimed, bob);
    }

    function testFuzz_aRecipientCannotEnterWhileItIsPaid(uint8 entry, uint8 kind) public {
        Terms memory terms = leg(anyKind(kind));
        vm.assume(terms.kind != Kind.Erc20);
        QuirkyAccount recipient = new QuirkyAccount(QuirkyAccount.Manner.Accept);
        terms.recipient = address(recipient);
        recipient.callBackWith(address(htlc), _call(entry, locked(terms)));

        htlc.claimBatch(batch(terms, terms), secrets(3));

        vm.assertEq(recipient.callbackFailure(), GUARDED);
        assertPaid(terms, State.Claimed, address(recipient));
    }

    /// @dev A call of one of the eight functions that change a lock.
    function _call(uint8 entry, Terms memory terms) private view returns (bytes memory) {
        bytes memory data = abi.encode(terms, SWAP);
        return [
            abi.encodeCall(htlc.lock, (terms, SWAP)),
            abi.encodeCall(htlc.onERC721Received, (alice, alice, 1, data)),
            abi.encodeCall(htlc.onERC1155Received, (alice, alice, 1, 1, data)),
            abi.encodeCall(htlc.claim, (terms, secrets(3))),
            abi.encodeCall(htlc.claimBatch, (batch(terms, terms), secrets(3))),
            abi.encodeCall(htlc.refund, (terms, "")),
            abi.encodeCall(htlc.refundBatch, (batch(terms, terms), new bytes[](2))),
            abi.encodeCall(htlc.withdraw, (terms, carol))
        ][entry % 8];
    }
}
