// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {State} from "kula/IHtlc.sol";
import {IJointHtlc, JointTerms} from "kula/IJointHtlc.sol";
import {JointFixture} from "./support/JointFixture.sol";

/// @notice `claim`, `refund` and `withdraw`.
/// forge-config: default.fuzz.runs = 48
contract JointCloseTest is JointFixture {
    function test_aClaimPaysEveryRecipientAndRevealsTheSecrets() public {
        JointTerms memory terms = opened(ring(), false);
        bytes32 id = joint.idOf(terms);
        bytes memory call = claiming(terms, ALL);
        vm.warp(terms.deadline - 1);

        vm.expectEmit(address(joint));
        emit IJointHtlc.Revealed(terms.hashlock, secrets());
        vm.expectEmit(address(joint));
        emit IJointHtlc.Claimed(id);
        succeeds(call);

        assertLock(terms, State.Claimed, 0);
    }

    function testFuzz_aClaimNeedsTheSecretsBeforeTheDeadline(bytes32 guess) public {
        JointTerms memory terms = opened(many(1), false);
        bytes32[] memory wrong = secrets();
        vm.assume(guess != wrong[1]);
        wrong[1] = guess;

        fails(
            abi.encodeCall(joint.claim, (terms, wrong, ALL, ALL)),
            IJointHtlc.WrongSecrets.selector,
            uint256(terms.hashlock)
        );
        vm.warp(terms.deadline);
        fails(claiming(terms, ALL), IJointHtlc.DeadlinePassed.selector, terms.deadline);
    }

    function testFuzz_aRefundPaysEverySenderWithWaiversOrAtTheDeadline(bool early) public {
        JointTerms memory terms = opened(ring(), false);
        bytes32 id = joint.idOf(terms);
        bytes memory call = refunding(terms, early ? waivers(terms) : new bytes[](0));
        vm.warp(early ? terms.deadline - 1 : terms.deadline);

        vm.expectEmit(address(joint));
        emit IJointHtlc.Refunded(id, early);
        succeeds(call);

        assertLock(terms, State.Refunded, 0);
    }

    function test_anEarlyRefundNeedsEveryCrossingRecipientsWaiver() public {
        JointTerms memory terms = opened(ring(), false);
        bytes[] memory waived = new bytes[](1);
        waived[0] = waivers(terms)[0];
        vm.warp(terms.deadline - 1);

        fails(refunding(terms, new bytes[](0)), IJointHtlc.DeadlineNotReached.selector, terms.deadline);
        fails(refunding(terms, waived), IJointHtlc.BadSignatureCount.selector, 1);
        waived = waivers(terms);
        waived[1] = waived[0];
        fails(refunding(terms, waived), IJointHtlc.BadWaiver.selector, bob);
        vm.warp(terms.deadline);
        succeeds(refunding(terms, waived));
    }

    function testFuzz_onlyAnOpenLockCloses(uint8 seed) public {
        uint256 history = seed % 4;
        JointTerms memory terms = termsOf(many(1), history == 3);
        if (history > 0) succeeds(opening(terms));
        if (history == 1) succeeds(claiming(terms, 0));
        if (history == 2) succeeds(refunding(terms, waivers(terms)));
        bytes32[] memory ids = new bytes32[](2);
        ids[1] = joint.idOf(terms);
        State state = [State.None, State.Claimed, State.Refunded, State.Claimed][history];

        bytes memory notLocked = abi.encodeWithSelector(IJointHtlc.NotLocked.selector, ids[1], state);
        fails(claiming(terms, ALL), notLocked);
        fails(refunding(terms, waivers(terms)), notLocked);
        if (history > 0) fails(opening(terms), IJointHtlc.IdUsed.selector, uint256(ids[1]));
        vm.assertEq(uint8(joint.statesOf(ids)[1]), uint8(state));
    }

    function testFuzz_legsLeftOutStayOwedUntilAnyonePushesThem(uint256 payouts, bool claimed) public {
        JointTerms memory terms = opened(ring(), false);
        State state = claimed ? State.Claimed : State.Refunded;
        bytes32 id = joint.idOf(terms);
        uint256 owed = ~payouts & 7;
        bytes memory call = claimed
            ? claiming(terms, payouts)
            : abi.encodeCall(joint.refund, (terms, waivers(terms), payouts, PAYOUT_GAS));

        if (owed != 0) {
            vm.expectEmit(address(joint));
            emit IJointHtlc.Owed(id, owed);
        }
        succeeds(call);

        for (uint256 i = 0; i < 3; ++i) {
            assertLock(terms, state, owed);
            address owner = claimed ? terms.legs[i].recipient : terms.legs[i].sender;
            if (owed & (1 << i) != 0) {
                vm.expectEmit(address(joint));
                emit IJointHtlc.Withdrawn(id, i, owner);
                succeeds(withdrawing(terms, i, owner));
                owed ^= 1 << i;
            }
            fails(withdrawing(terms, i, owner), abi.encodeWithSelector(IJointHtlc.NotOwed.selector, id, i));
        }
        assertLock(terms, state, 0);
    }

    function test_onlyItsOwnerSendsAnOwedLegElsewhere() public {
        JointTerms memory terms = opened(many(16), false);
        succeeds(claiming(terms, 0));

        vm.prank(alice);
        fails(withdrawing(terms, 15, alice), abi.encodeWithSelector(IJointHtlc.NotOwner.selector, alice, bob));
        vm.prank(bob);
        fails(withdrawing(terms, 15, address(joint)), IJointHtlc.BadRecipient.selector, address(joint));
        vm.prank(bob);
        fails(withdrawing(terms, 15, address(0)), IJointHtlc.BadRecipient.selector, address(0));
        vm.prank(bob);
        succeeds(withdrawing(terms, 15, stranger));

        vm.assertEq(erc20.balanceOf(stranger), 100);
        vm.assertEq(joint.owedOf(joint.idOf(terms)), 0x7fff);
    }

    function testFuzz_nothingIsOwedBeforeALockClosesOrBeyondItsLegs(uint256 index) public {
        JointTerms memory terms = opened(many(1), false);
        bytes memory notOwed = abi.encodeWithSelector(IJointHtlc.NotOwed.selector, joint.idOf(terms), index);

        fails(withdrawing(terms, index, alice), notOwed);
        succeeds(claiming(terms, 0));
        if (index > 0) fails(withdrawing(terms, index, bob), notOwed);
    }

    function test_onlyTheContractCallsPayOut() public {
        JointTerms memory terms = opened(many(1), false);
        string memory payOut = "payOut((address,address,uint8,address,uint256,uint256,uint16),address)";

        fails(abi.encodeWithSignature(payOut, terms.legs[0], stranger), IJointHtlc.NotSelf.selector, address(this));
    }
}
