// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";

contract ClaimTest is Fixture {
    function testFuzz_anyoneClaimsForTheRecipientAndPublishesEverySecret(uint8 kind, uint8 seats) public {
        bytes32[] memory all = secrets(1 + seats % 64);
        Terms memory terms = leg(anyKind(kind));
        terms.hashlock = hashlockOf(all);
        locked(terms);

        vm.expectEmit(address(htlc));
        emit IHtlc.Revealed(terms.hashlock, all);
        vm.expectEmit(address(htlc));
        emit IHtlc.Claimed(idOf(terms));
        vm.prank(carol);
        htlc.claim(terms, all);

        assertPaid(terms, State.Claimed, bob);
    }

    function test_worksUntilTheDeadlineAndNotAtIt() public {
        Terms memory early = locked(leg(Kind.Native));
        Terms memory late = locked(leg(Kind.Native));
        bytes32[] memory all = secrets(3);

        vm.warp(early.deadline - 1);
        htlc.claim(early, all);
        vm.warp(late.deadline);
        vm.expectRevert(abi.encodeWithSelector(IHtlc.DeadlinePassed.selector, late.deadline));
        htlc.claim(late, all);
    }

    function testFuzz_needsEverySecret(uint8 seat, bytes32 guess) public {
        bytes32[] memory all = secrets(3);
        vm.assume(all[seat % 3] != guess);
        all[seat % 3] = guess;
        _expectRefusal(locked(leg(Kind.Native)), all, IHtlc.WrongSecrets.selector);
    }

    function test_needsTheSecretsInOrderAndNoOthers() public {
        Terms memory terms = locked(leg(Kind.Native));
        bytes32[] memory swapped = secrets(3);
        (swapped[0], swapped[1]) = (swapped[1], swapped[0]);
        _expectRefusal(terms, swapped, IHtlc.WrongSecrets.selector);
        _expectRefusal(terms, secrets(2), IHtlc.WrongSecrets.selector);
        _expectRefusal(terms, secrets(4), IHtlc.WrongSecrets.selector);
    }

    function testFuzz_takesOneToSixtyFourSecrets(bool none) public {
        bytes32[] memory all = secrets(none ? 0 : 65);
        Terms memory terms = leg(Kind.Native);
        terms.hashlock = hashlockOf(all);
        _expectRefusal(locked(terms), all, IHtlc.BadSecretCount.selector);
    }

    function test_refusesTermsThatWereNotLocked() public {
        Terms memory terms = locked(leg(Kind.Native));
        terms.recipient = carol;
        _expectRefusal(terms, secrets(3), IHtlc.NotLocked.selector);
    }

    function testFuzz_neverDrawsOnAnotherLockOnceClosed(bool byRefund) public {
        locked(leg(Kind.Native));
        Terms memory terms = locked(leg(Kind.Native));
        if (byRefund) htlc.refund(terms, waiver(BOB_KEY, terms));
        else htlc.claim(terms, secrets(3));
        _expectRefusal(terms, secrets(3), IHtlc.NotLocked.selector);
    }

    function _expectRefusal(Terms memory terms, bytes32[] memory all, bytes4 reason) private {
        vm.expectPartialRevert(reason);
        htlc.claim(terms, all);
    }
}
