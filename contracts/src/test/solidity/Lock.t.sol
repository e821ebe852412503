// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";

contract LockTest is Fixture {
    function testFuzz_holdsTheAssetAndLogsTheTerms(uint8 kind, uint128 amount, uint32 duration) public {
        Terms memory t = leg(anyKind(kind));
        if (t.kind != Kind.Erc721) t.amount = uint256(amount) + 1;
        t.deadline = uint64(block.timestamp + 1 + duration);
        funded(t);

        vm.expectEmit(address(htlc));
        emit IHtlc.Locked(
            alice, bob, t.hashlock, idOf(t), SWAP, t.kind, t.token, t.tokenId, t.amount, t.deadline, t.leg
        );
        lock(t);

        assertState(t, State.Locked);
        vm.assertEq(held(address(htlc), t), t.amount);
        vm.assertEq(held(alice, t), 0);
    }

    function test_onlyTheSenderLocks() public {
        Terms memory terms = funded(leg(Kind.Erc20));
        vm.expectRevert(abi.encodeWithSelector(IHtlc.NotSender.selector, carol, alice));
        vm.prank(carol);
        htlc.lock(terms, SWAP);
    }

    function test_refusesEtherThatIsNotTheAmount() public {
        vm.deal(alice, 1000);
        _expectWrongValue(leg(Kind.Native), 99, 100);
        _expectWrongValue(leg(Kind.Native), 101, 100);
        _expectWrongValue(funded(leg(Kind.Erc20)), 100, 0);
    }

    function test_refusesPlainEther() public {
        vm.deal(address(this), 1);
        (bool taken,) = address(htlc).call{value: 1}("");
        vm.assertFalse(taken);
    }

    function test_refusesNftKinds() public {
        for (uint8 kind = 2; kind < 4; ++kind) {
            Terms memory terms = funded(leg(Kind(kind)));
            vm.expectRevert(abi.encodeWithSelector(IHtlc.WrongKind.selector, terms.kind));
            vm.prank(alice);
            htlc.lock(terms, SWAP);
        }
    }

    function test_refusesFieldsThatMeanNothing() public {
        Terms[7] memory bad = [
            leg(Kind.Native),
            leg(Kind.Native),
            leg(Kind.Native),
            leg(Kind.Erc20),
            leg(Kind.Erc20),
            leg(Kind.Erc20),
            leg(Kind.Erc1155)
        ];
        bad[0].token = address(erc20);
        bad[1].tokenId = 1;
        bad[2].amount = 0;
        bad[3].token = address(0);
        bad[4].tokenId = 1;
        bad[5].amount = 0;
        bad[6].amount = 0;
        for (uint256 i = 0; i < bad.length; ++i) {
            _expectRefusal(funded(bad[i]), IHtlc.BadAsset.selector);
        }
    }

    function testFuzz_refusesARecipientThatCouldNeverSpend(uint8 kind, bool zero) public {
        Terms memory terms = funded(leg(anyKind(kind)));
        terms.recipient = zero ? address(0) : address(htlc);
        _expectRefusal(terms, IHtlc.BadRecipient.selector);
    }

    function testFuzz_refusesADeadlineThatHasCome(uint8 kind) public {
        Terms memory terms = funded(leg(anyKind(kind)));
        vm.warp(terms.deadline);
        _expectRefusal(terms, IHtlc.DeadlinePassed.selector);
    }

    function test_refusesAnIdThatIsLocked() public {
        _expectRefusal(funded(locked(leg(Kind.Native))), IHtlc.IdUsed.selector);
    }

    function testFuzz_refusesAnIdThatWasClosed(uint8 kind) public {
        Terms memory terms = locked(leg(anyKind(kind)));
        htlc.refund(terms, waiver(BOB_KEY, terms));
        if (terms.kind == Kind.Erc20) funded(terms);
        _expectRefusal(terms, IHtlc.IdUsed.selector);
    }

    function test_refusesATokenThatTakesAFeeEvenWhenOtherLocksCoverIt() public {
        locked(quirkyLeg());
        quirky.setFee(1);
        Terms memory terms = funded(quirkyLeg());
        vm.expectRevert(abi.encodeWithSelector(IHtlc.ShortDelivery.selector, 99, 100));
        lock(terms);
    }

    function test_refusesATokenWithNoCode() public {
        Terms memory terms = leg(Kind.Erc20);
        terms.token = carol;
        vm.prank(alice);
        (bool taken,) = address(htlc).call(abi.encodeCall(htlc.lock, (terms, SWAP)));
        vm.assertFalse(taken);
    }

    function test_takesATokenThatReturnsNothing() public {
        quirky.setReply(QuirkyToken.Reply.Nothing);
        assertState(locked(quirkyLeg()), State.Locked);
    }

    function test_readsManyStatesAtOnce() public {
        bytes32[] memory ids = new bytes32[](2);
        (ids[0], ids[1]) = (idOf(leg(Kind.Native)), idOf(locked(leg(Kind.Native))));
        State[] memory states = htlc.statesOf(ids);
        vm.assertTrue(states.length == 2 && states[0] == State.None && states[1] == State.Locked);
    }

    function _expectRefusal(Terms memory terms, bytes4 reason) private {
        vm.expectPartialRevert(reason);
        lock(terms);
    }

    function _expectWrongValue(Terms memory terms, uint256 sent, uint256 expected) private {
        vm.expectRevert(abi.encodeWithSelector(IHtlc.WrongValue.selector, sent, expected));
        vm.prank(alice);
        htlc.lock{value: sent}(terms, SWAP);
    }
}
