// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";

contract ClaimBatchTest is Fixture {
    function test_claimsEveryKindAndRevealsOnce() public {
        Terms[] memory legs = new Terms[](4);
        for (uint8 i = 0; i < 4; ++i) {
            legs[i] = locked(leg(Kind(i)));
        }

        vm.recordLogs();
        htlc.claimBatch(legs, secrets(3));

        vm.assertEq(countLogs(IHtlc.Revealed.selector), 1);
        for (uint8 i = 0; i < 4; ++i) {
            assertPaid(legs[i], State.Claimed, bob);
        }
    }

    function test_skipsLegsThatAreClosedUnlockedExpiredOrRepeated() public {
        Terms[] memory legs = new Terms[](5);
        legs[0] = locked(leg(Kind.Erc20));
        htlc.refund(legs[0], waiver(BOB_KEY, legs[0]));
        legs[1] = leg(Kind.Native);
        legs[2] = locked(leg(Kind.Native));
        vm.warp(legs[2].deadline);
        legs[3] = locked(leg(Kind.Native));
        legs[4] = legs[3];

        vm.recordLogs();
        htlc.claimBatch(legs, secrets(3));

        vm.assertEq(countLogs(IHtlc.Revealed.selector), 1);
        assertPaid(legs[0], State.Refunded, alice);
        assertState(legs[1], State.None);
        assertState(legs[2], State.Locked);
        assertPaid(legs[3], State.Claimed, bob);
    }

    function test_logsNoSecretsWhenItClaimsNothing() public {
        vm.recordLogs();
        htlc.claimBatch(batch(leg(Kind.Native), leg(Kind.Erc20)), secrets(3));
        vm.assertEq(countLogs(IHtlc.Revealed.selector), 0);
    }

    function test_refusesALegUnderAnotherHashlock() public {
        Terms memory other = leg(Kind.Native);
        other.hashlock = hashlockOf(secrets(4));
        Terms[] memory legs = batch(locked(leg(Kind.Native)), locked(other));
        vm.expectRevert(abi.encodeWithSelector(IHtlc.WrongSecrets.selector, other.hashlock));
        htlc.claimBatch(legs, secrets(3));
    }
}
