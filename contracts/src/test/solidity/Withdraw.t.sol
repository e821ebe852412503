// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";
import {QuirkyAccount} from "./support/QuirkyAccount.sol";

contract WithdrawTest is Fixture {
    function testFuzz_theRecipientTakesAFailedClaimToAnyAddressOnce(uint8 kind) public {
        Terms memory terms = anyKind(kind) == Kind.Erc20 ? quirkyLeg() : leg(anyKind(kind));
        terms.recipient = address(new QuirkyAccount(QuirkyAccount.Manner.Reject));
        _claimWhilePaused(locked(terms));

        vm.expectEmit(address(htlc));
        emit IHtlc.Withdrawn(idOf(terms), carol);
        vm.prank(terms.recipient);
        htlc.withdraw(terms, carol);

        assertPaid(terms, State.Claimed, carol);
        _expectRefusal(terms, terms.recipient, carol, IHtlc.NotOwed.selector);
    }

    function test_aFailedRefundIsTheSendersAlone() public {
        Terms memory terms = locked(quirkyLeg());
        quirky.setPaused(true);
        htlc.refund(terms, waiver(BOB_KEY, terms));
        quirky.setPaused(false);

        _expectRefusal(terms, bob, bob, IHtlc.NotOwner.selector);
        vm.prank(alice);
        htlc.withdraw(terms, alice);
        assertPaid(terms, State.Refunded, alice);
    }

    function test_aFailedClaimIsNotTheSenders() public {
        _expectRefusal(_claimWhilePaused(locked(quirkyLeg())), alice, alice, IHtlc.NotOwner.selector);
    }

    function test_takesNothingThatIsLockedOrPaid() public {
        Terms memory terms = locked(leg(Kind.Native));
        _expectRefusal(terms, alice, alice, IHtlc.NotOwed.selector);
        htlc.claim(terms, secrets(3));
        _expectRefusal(terms, bob, bob, IHtlc.NotOwed.selector);
    }

    function test_aWithdrawalThatFailsLeavesTheAmountOwed() public {
        Terms memory terms = _claimWhilePaused(locked(quirkyLeg()));
        _expectRefusal(terms, bob, address(0), IHtlc.BadRecipient.selector);
        _expectRefusal(terms, bob, address(htlc), IHtlc.BadRecipient.selector);
        quirky.setPaused(true);
        _expectRefusal(terms, bob, bob, IHtlc.PayoutFailed.selector);
        assertOwed(terms, State.Claimed);
    }

    function test_paysATokenThatNeedsMoreThanTheAllowance() public {
        Terms memory terms = locked(quirkyLeg());
        quirky.setGasToBurn(300_000);
        htlc.claim(terms, secrets(3));
        assertOwed(terms, State.Claimed);

        vm.prank(bob);
        htlc.withdraw(terms, bob);
        assertPaid(terms, State.Claimed, bob);
    }

    function _claimWhilePaused(Terms memory terms) private returns (Terms memory) {
        quirky.setPaused(true);
        htlc.claim(terms, secrets(3));
        quirky.setPaused(false);
        return terms;
    }

    function _expectRefusal(Terms memory terms, address caller, address to, bytes4 reason) private {
        vm.expectPartialRevert(reason);
        vm.prank(caller);
        htlc.withdraw(terms, to);
    }
}
