// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";

contract RefundBatchTest is Fixture {
    function test_refundsWhatIsDueOrWaivedAndSkipsTheRest() public {
        Terms[] memory legs = new Terms[](7);
        bytes[] memory waivers = new bytes[](7);
        legs[0] = locked(leg(Kind.Erc20));
        htlc.claim(legs[0], secrets(3));
        legs[1] = leg(Kind.Native);
        legs[2] = locked(leg(Kind.Native));
        legs[3] = legs[2];
        vm.warp(legs[2].deadline);
        legs[4] = locked(leg(Kind.Native));
        legs[5] = locked(leg(Kind.Native));
        waivers[5] = waiver(ALICE_KEY, legs[5]);
        legs[6] = locked(leg(Kind.Erc721));
        waivers[6] = waiver(BOB_KEY, legs[6]);

        htlc.refundBatch(legs, waivers);

        assertPaid(legs[0], State.Claimed, bob);
        assertState(legs[1], State.None);
        assertPaid(legs[2], State.Refunded, alice);
        assertState(legs[4], State.Locked);
        assertState(legs[5], State.Locked);
        assertPaid(legs[6], State.Refunded, alice);
    }

    function test_needsAWaiverSlotForEachLeg() public {
        Terms[] memory legs = batch(leg(Kind.Native), leg(Kind.Native));
        vm.expectRevert(abi.encodeWithSelector(IHtlc.LengthsDiffer.selector, 2, 1));
        htlc.refundBatch(legs, new bytes[](1));
    }
}
