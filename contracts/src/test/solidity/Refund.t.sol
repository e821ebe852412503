// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";

contract RefundTest is Fixture {
    function testFuzz_anyoneRefundsTheSenderFromTheDeadlineOn(uint8 kind, uint32 later) public {
        Terms memory terms = locked(leg(anyKind(kind)));
        vm.warp(terms.deadline + later);

        vm.expectEmit(address(htlc));
        emit IHtlc.Refunded(idOf(terms), false);
        vm.prank(carol);
        htlc.refund(terms, "");

        assertPaid(terms, State.Refunded, alice);
    }

    function test_waitsForTheDeadline() public {
        Terms memory terms = locked(leg(Kind.Native));
        vm.warp(terms.deadline - 1);
        _expectRefusal(terms, "", IHtlc.DeadlineNotReached.selector);
    }

    function testFuzz_theRecipientsWaiverRefundsAtOnce(uint8 kind) public {
        Terms memory terms = locked(leg(anyKind(kind)));
        bytes memory signed = waiver(BOB_KEY, terms);

        vm.expectEmit(address(htlc));
        emit IHtlc.Refunded(idOf(terms), true);
        htlc.refund(terms, signed);

        assertPaid(terms, State.Refunded, alice);
    }

    function test_refusesTheSendersWaiver() public {
        Terms memory terms = locked(leg(Kind.Native));
        _expectRefusal(terms, waiver(ALICE_KEY, terms), IHtlc.BadWaiver.selector);
    }

    function test_refusesTheWaiverOfAnotherLock() public {
        _expectRefusal(locked(leg(Kind.Native)), waiver(BOB_KEY, leg(Kind.Native)), IHtlc.BadWaiver.selector);
    }

    function test_refusesAWaiverForAnotherChain() public {
        Terms memory terms = locked(leg(Kind.Native));
        bytes memory signed = waiver(BOB_KEY, terms);
        vm.chainId(31338);
        _expectRefusal(terms, signed, IHtlc.BadWaiver.selector);
    }

    function test_refusesAWaiverForAnotherDeploymentOfTheSameCode() public {
        Terms memory terms = leg(Kind.Native);
        bytes memory signed = waiver(BOB_KEY, terms);
        bytes32 codeHash = address(htlc).codehash;
        htlc = deployHtlc();
        vm.assertEq(address(htlc).codehash, codeHash);
        _expectRefusal(locked(terms), signed, IHtlc.BadWaiver.selector);
    }

    function testFuzz_refusesNoise(bytes calldata noise, bytes32 r, bytes32 s, uint8 v) public {
        Terms memory terms = locked(leg(Kind.Native));
        _expectRefusal(terms, bytes.concat(noise, "!"), IHtlc.BadWaiver.selector);
        _expectRefusal(terms, abi.encodePacked(r, s, v), IHtlc.BadWaiver.selector);
    }

    function test_aBadWaiverDoesNotStopARefundThatIsDue() public {
        Terms memory terms = locked(leg(Kind.Native));
        vm.warp(terms.deadline);
        vm.expectEmit(address(htlc));
        emit IHtlc.Refunded(idOf(terms), false);
        htlc.refund(terms, "noise");
    }

    function testFuzz_neverDrawsOnAnotherLockOnceClosed(bool byClaim) public {
        locked(leg(Kind.Native));
        Terms memory terms = locked(leg(Kind.Native));
        if (byClaim) htlc.claim(terms, secrets(3));
        vm.warp(terms.deadline);
        if (!byClaim) htlc.refund(terms, "");
        _expectRefusal(terms, "", IHtlc.NotLocked.selector);
    }

    function _expectRefusal(Terms memory terms, bytes memory signed, bytes4 reason) private {
        vm.expectPartialRevert(reason);
        htlc.refund(terms, signed);
    }
}
