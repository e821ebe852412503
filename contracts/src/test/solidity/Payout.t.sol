// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";
import {QuirkyAccount} from "./support/QuirkyAccount.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";

contract PayoutTest is Fixture {
    function testFuzz_aRecipientThatFailsIsOwedAndTheBatchGoesOn(uint8 kind, uint8 manner) public {
        Terms memory failing = leg(anyKind(kind));
        vm.assume(failing.kind != Kind.Erc20);
        failing.recipient = address(new QuirkyAccount(QuirkyAccount.Manner(1 + manner % 3)));
        Terms[] memory legs = batch(locked(failing), locked(leg(Kind.Erc20)));
        bytes32[] memory all = secrets(3);

        vm.expectEmit(address(htlc));
        emit IHtlc.Owed(idOf(failing), failing.recipient);
        uint256 gasBefore = gasleft();
        htlc.claimBatch(legs, all);

        vm.assertLe(gasBefore - gasleft(), 320_000);
        assertOwed(failing, State.Claimed);
        assertPaid(legs[1], State.Claimed, bob);
    }

    function test_aPausedTokenIsOwed() public {
        Terms memory terms = locked(quirkyLeg());
        quirky.setPaused(true);
        htlc.claim(terms, secrets(3));
        assertOwed(terms, State.Claimed);
    }

    function test_aTokenThatReturnsNothingIsPaid() public {
        assertPaid(_claimedWith(QuirkyToken.Reply.Nothing), State.Claimed, bob);
    }

    function test_aTokenThatPaysAndReturnsFalseIsPaidAndNotOwed() public {
        assertPaid(_claimedWith(QuirkyToken.Reply.FalseAfterMoving), State.Claimed, bob);
    }

    function test_aTokenThatPaysPartAndReturnsFalseIsOwedAndNotPaid() public {
        assertOwed(_claimedWith(QuirkyToken.Reply.FalseAfterMovingHalf), State.Claimed);
    }

    function test_aTokenThatOnlyReturnsFalseIsOwed() public {
        assertOwed(_claimedWith(QuirkyToken.Reply.FalseWithoutMoving), State.Claimed);
    }

    function test_aFeeThatBeginsAfterTheLockFallsOnThatLockAlone() public {
        Terms memory terms = locked(quirkyLeg());
        locked(quirkyLeg());
        quirky.setFee(1);
        htlc.claim(terms, secrets(3));
        vm.assertEq(held(bob, terms), 99);
        vm.assertEq(held(address(htlc), terms), 100);
    }

    function test_noGasLimitTurnsACostlyPayoutIntoAnOwedOne() public {
        Terms memory terms = locked(quirkyLeg());
        quirky.setGasToBurn(140_000);
        _claimWithLeastGas(terms);
        assertPaid(terms, State.Claimed, bob);
    }

    function test_aPayoutIsOwedOnlyAfterItsFullAllowance() public {
        Terms memory terms = leg(Kind.Native);
        terms.recipient = address(new QuirkyAccount(QuirkyAccount.Manner.Reject));
        locked(terms);

        vm.expectRevert(abi.encodeWithSelector(IHtlc.PayoutStarved.selector, idOf(terms)));
        htlc.claim{gas: 200_000}(terms, secrets(3));
        _claimWithLeastGas(terms);
        assertOwed(terms, State.Claimed);
    }

    function test_onlyTheContractItselfPaysOut() public {
        Terms memory terms = locked(leg(Kind.Erc20));
        vm.expectRevert(abi.encodeWithSelector(IHtlc.NotSelf.selector, bob));
        vm.prank(bob);
        htlc.payOut(terms, bob);
    }

    function _claimedWith(QuirkyToken.Reply reply) private returns (Terms memory terms) {
        terms = locked(quirkyLeg());
        quirky.setReply(reply);
        htlc.claim(terms, secrets(3));
    }

    /// @dev Does what a gas estimate does: finds the lowest limit at which the claim does not revert.
    function _claimWithLeastGas(Terms memory terms) private {
        bytes memory call = abi.encodeCall(htlc.claim, (terms, secrets(3)));
        bool claimed = false;
        for (uint256 limit = 10_000; !claimed && limit < 400_000; limit += 500) {
            (claimed,) = address(htlc).call{gas: limit}(call);
        }
    }
}
