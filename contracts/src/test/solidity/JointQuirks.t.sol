// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Kind, State} from "kula/IHtlc.sol";
import {IJointHtlc, JointLeg, JointTerms} from "kula/IJointHtlc.sol";
import {JointFixture} from "./support/JointFixture.sol";
import {QuirkyAccount} from "./support/QuirkyAccount.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";

/// @notice Tokens and recipients that stray from their standards, and what they can do to other legs.
/// forge-config: default.fuzz.runs = 48
contract JointQuirksTest is JointFixture {
    bytes4 private constant REENTERED = bytes4(keccak256("ReentrancyGuardReentrantCall()"));

    function testFuzz_aTokenMayReturnNothing(bool direct) public {
        quirky.setReply(QuirkyToken.Reply.Nothing);
        JointTerms memory terms = opened(beforeSoundLeg(quirkyLeg(alice, bob)), direct);

        if (!direct) succeeds(claiming(terms, ALL));

        assertLock(terms, State.Claimed, 0);
    }

    function testFuzz_aFeeOnTransferIsRefused(bool direct) public {
        quirky.setFee(1);
        JointTerms memory terms = termsOf(beforeSoundLeg(quirkyLeg(alice, bob)), direct);

        fails(opening(terms), abi.encodeWithSelector(IJointHtlc.ShortDelivery.selector, 0, 99));
    }

    function testFuzz_aTokenThatRefusesIsNotItsSendersFault(bool direct, uint8 seed) public {
        JointTerms memory terms = termsOf(beforeSoundLeg(quirkyLeg(alice, bob)), direct);
        if (seed % 5 == 0) quirky.setPaused(true);
        else if (seed % 5 == 1) quirky.setGasToBurn(ALL);
        else quirky.setReply(QuirkyToken.Reply(seed % 5));

        (, bytes memory failure) = address(joint).call{gas: 1_000_000}(opening(terms));

        vm.assertEq(failure, abi.encodeWithSelector(IJointHtlc.TransferFailed.selector, 0));
    }

    function testFuzz_anAddressThatIsNoTokenIsNamed(bool direct, uint8 kind) public {
        address[6] memory tokens = [address(0), stranger, address(joint), _account(1), _account(2), _account(3)];
        JointLeg[] memory legs = many(2);
        legs[1] = leg(anyKind(kind), alice, bob);
        for (uint256 i = 0; i < tokens.length; ++i) {
            legs[1].token = tokens[i];
            (, bytes memory failure) = address(joint).call{gas: 400_000}(opening(termsOf(legs, direct)));
            vm.assertEq(failure, abi.encodeWithSelector(IJointHtlc.TransferFailed.selector, 1));
        }
    }

    function testFuzz_aRecipientThatRefusesADirectLegIsNotItsSendersFault(uint8 manner, bool unique) public {
        JointLeg memory one = ready(unique ? Kind.Erc721 : Kind.Erc1155, bob, _account(1 + manner % 3));

        (, bytes memory failure) = address(joint).call{gas: 2_000_000}(opening(termsOf(beforeSoundLeg(one), true)));

        vm.assertEq(failure, abi.encodeWithSelector(IJointHtlc.TransferFailed.selector, 0));
    }

    /// @dev The two standards share `transferFrom` and `balanceOf`, so a leg could name one as the other.
    function testFuzz_aTokenOfAnotherKindCannotReachFundsInCustody(bool direct, uint8 claimed, uint8 real) public {
        JointTerms memory victim = opened(ring(), false);
        JointLeg memory one = ready(anyKind(real), stranger, carol);
        uint256 target = one.kind == Kind.Erc721 ? one.tokenId : 100;
        one.kind = anyKind(real % 3 + 1 + claimed % 2);
        one.tokenId = one.kind == Kind.Erc20 ? 0 : target;
        one.amount = one.kind == Kind.Erc721 ? 1 : target;

        (bool done, bytes memory failure) = attempt(opening(termsOf(beforeSoundLeg(one), direct)));

        vm.assertFalse(done);
        vm.assertTrue(
            bytes4(failure) == IJointHtlc.TransferFailed.selector
                || bytes4(failure) == IJointHtlc.ShortDelivery.selector
        );
        assertOpened(victim);
    }

    function testFuzz_whatIsInCustodyCannotBeLockedAgain(bool direct, uint8 index) public {
        JointLeg memory one = opened(ring(), false).legs[index % 3];
        one.recipient = stranger;
        JointLeg[] memory legs = new JointLeg[](1);
        legs[0] = one;

        fails(opening(termsOf(legs, direct)), abi.encodeWithSelector(IJointHtlc.NoFunds.selector, 0, one.sender));
    }

    function test_straySafeTransfersAreRefused() public {
        JointLeg[] memory legs = ring();

        vm.prank(bob);
        vm.expectRevert();
        erc721.safeTransferFrom(bob, address(joint), legs[1].tokenId);
        vm.prank(carol);
        vm.expectRevert(abi.encodeWithSelector(IJointHtlc.NotSelf.selector, carol));
        erc1155.safeTransferFrom(carol, address(joint), 7, 1, "");
        vm.prank(carol);
        vm.expectRevert();
        erc1155.safeBatchTransferFrom(carol, address(joint), new uint256[](2), new uint256[](2), "");
        vm.deal(address(this), 1);
        (bool sent,) = address(joint).call{value: 1}("");
        vm.assertFalse(sent);
    }

    function testFuzz_aPayoutThatFailsMovesNothingAndIsOwed(uint8 seed) public {
        JointTerms memory terms = opened(beforeSoundLeg(quirkyLeg(alice, bob)), false);
        if (seed % 4 == 0) quirky.setPaused(true);
        else if (seed % 4 == 1) quirky.setGasToBurn(PAYOUT_GAS);
        else quirky.setReply(QuirkyToken.Reply(1 + seed % 4));

        succeeds(claiming(terms, ALL));
        assertLock(terms, State.Claimed, 1);

        quirky.setPaused(false);
        quirky.setReply(QuirkyToken.Reply.True);
        succeeds(withdrawing(terms, 0, bob));
        assertLock(terms, State.Claimed, 0);
    }

    function test_aPayoutThatMovedAllCountsThoughItsTokenReturnsFalse() public {
        JointTerms memory terms = opened(beforeSoundLeg(quirkyLeg(alice, bob)), false);
        quirky.setReply(QuirkyToken.Reply.FalseAfterMoving);

        succeeds(claiming(terms, ALL));

        assertLock(terms, State.Claimed, 0);
    }

    function testFuzz_aHostileRecipientCostsNoMoreThanItsPayoutsGas(uint8 manner) public {
        address hostile = _account(1 + manner % 3);
        JointTerms memory terms = opened(beforeSoundLeg(ready(Kind.Erc721, bob, hostile)), false);

        (bool done,) = address(joint).call{gas: PAYOUT_GAS + 100_000}(claiming(terms, ALL));

        vm.assertTrue(done);
        assertLock(terms, State.Claimed, 1);
        (done,) = address(joint).call{gas: 500_000}(withdrawing(terms, 0, hostile));
        vm.assertFalse(done);
        vm.prank(hostile);
        succeeds(withdrawing(terms, 0, stranger));
        vm.assertEq(held(stranger, terms.legs[0]), 1);
    }

    function testFuzz_aFullLockClosesWithLittleGasWhateverItsTokensBurn(uint16 extra, uint256 payoutGas) public {
        JointLeg[] memory legs = new JointLeg[](16);
        for (uint256 i = 0; i < legs.length; ++i) {
            legs[i] = quirkyLeg(alice, bob);
        }
        JointTerms memory terms = opened(legs, false);
        quirky.setGasToBurn(ALL);

        (bool done,) = address(joint).call{gas: 25_000 + uint256(extra)}(
            abi.encodeCall(joint.claim, (terms, secrets(), ALL, payoutGas))
        );

        vm.assertTrue(done);
        vm.assertEq(joint.owedOf(joint.idOf(terms)), 0xffff);
    }

    function test_aTokenThatCallsBackIsRefused() public {
        JointTerms memory open = opened(many(1), false);
        JointTerms memory closed = opened(many(1), false);
        succeeds(claiming(closed, 0));
        bytes[5] memory callbacks = [
            opening(termsOf(many(1), false)),
            opening(termsOf(many(1), true)),
            claiming(open, ALL),
            refunding(open, waivers(open)),
            withdrawing(closed, 0, bob)
        ];
        for (uint256 i = 0; i < callbacks.length; ++i) {
            quirky.callBackWith(callbacks[i]);
            opened(beforeSoundLeg(quirkyLeg(alice, bob)), true);
            _assertReentryRefused();
            JointTerms memory terms = opened(beforeSoundLeg(quirkyLeg(alice, bob)), false);
            _assertReentryRefused();
            succeeds(i % 2 == 0 ? claiming(terms, ALL) : refunding(terms, waivers(terms)));
            vm.assertEq(joint.owedOf(joint.idOf(terms)), 0);
            _assertReentryRefused();
            terms = opened(beforeSoundLeg(quirkyLeg(alice, bob)), false);
            succeeds(claiming(terms, 0));
            succeeds(withdrawing(terms, 0, bob));
            _assertReentryRefused();
        }
    }

    function test_aRecipientThatCallsBackIsRefusedAndStillPaid() public {
        QuirkyAccount account = new QuirkyAccount(QuirkyAccount.Manner.Accept);
        JointTerms memory terms = opened(beforeSoundLeg(ready(Kind.Erc721, bob, address(account))), false);
        account.callBackWith(address(joint), withdrawing(terms, 1, alice));

        succeeds(claiming(terms, 1));

        vm.assertEq(account.callbackFailure(), REENTERED);
        assertLock(terms, State.Claimed, 2);
    }

    function _assertReentryRefused() private view {
        vm.assertEq(quirky.callbackFailure(), abi.encodePacked(REENTERED));
    }

    function _account(uint256 manner) private returns (address) {
        return address(new QuirkyAccount(QuirkyAccount.Manner(manner)));
    }
}
