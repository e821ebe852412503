// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Kind, State} from "kula/IHtlc.sol";
import {IJointHtlc, JointLeg, JointTerms, Permit} from "kula/IJointHtlc.sol";
import {JointFixture} from "./support/JointFixture.sol";

/// @notice `lock` and `settle`. A test that takes `direct` covers both.
/// forge-config: default.fuzz.runs = 48
contract JointOpenTest is JointFixture {
    function testFuzz_takesEveryKindAndLogsTheTerms(bool direct) public {
        JointTerms memory terms = termsOf(ring(), direct);
        bytes32 id = joint.idOf(terms);
        bytes memory call = opening(terms);

        vm.expectEmit(address(joint));
        emit IJointHtlc.Locked(id, terms.hashlock, terms);
        for (uint256 i = 0; i < 3; ++i) {
            vm.expectEmit(address(joint));
            emit IJointHtlc.LegLocked(terms.legs[i].sender, terms.legs[i].recipient, id);
        }
        if (direct) {
            vm.expectEmit(address(joint));
            emit IJointHtlc.Claimed(id);
        }
        succeeds(call);

        assertOpened(terms);
    }

    function testFuzz_takesExactlyTheAmount(bool direct, bool erc1155Leg, uint128 amount, uint64 kept) public {
        JointLeg memory one = leg(erc1155Leg ? Kind.Erc1155 : Kind.Erc20, bob, stranger);
        one.amount = uint256(amount) + 1 + kept;
        approved(minted(one)).amount -= kept;
        JointLeg[] memory legs = new JointLeg[](1);
        legs[0] = one;

        assertOpened(opened(legs, direct));
        vm.assertEq(held(bob, one), kept);
    }

    function testFuzz_anIdIsUsedOnce(bool direct) public {
        JointTerms memory terms = opened(many(1), direct);
        many(1);

        fails(opening(terms), IJointHtlc.IdUsed.selector, uint256(joint.idOf(terms)));
    }

    function testFuzz_opensOnlyBeforeLockBy(bool direct) public {
        JointTerms memory terms = termsOf(ring(), direct);

        vm.warp(terms.lockBy);
        fails(opening(terms), IJointHtlc.LockByPassed.selector, terms.lockBy);
        vm.warp(terms.lockBy - 1);
        succeeds(opening(terms));
    }

    function test_termsForOneCallCannotBeUsedForTheOther() public {
        JointTerms memory lock = termsOf(ring(), false);
        JointTerms memory swap = termsOf(lock.legs, true);

        _refused(abi.encodeCall(joint.settle, (lock, signatures(lock), new Permit[](0))));
        _refused(abi.encodeCall(joint.lock, (swap, signatures(swap), new Permit[](0))));
        fails(opening(swap, signatures(lock), new Permit[](0)), IJointHtlc.BadSignature.selector, alice);
        fails(opening(lock, signatures(swap), new Permit[](0)), IJointHtlc.BadSignature.selector, alice);
    }

    function test_refusesALockOfTheWrongShape() public {
        JointTerms memory terms = termsOf(many(17), false);
        _refused(opening(terms));
        terms.legs = many(0);
        _refused(opening(terms));
        terms.legs = many(16);
        terms.crossingRecipients = new address[](0);
        _refused(opening(terms));
        terms.crossingRecipients = new address[](17);
        _refused(opening(terms));
        terms.crossingRecipients = new address[](16);
        terms.deadline = terms.lockBy - 1;
        _refused(opening(terms));
        terms.deadline = terms.lockBy;
        bytes32 hashlock = terms.hashlock;
        terms.hashlock = 0;
        _refused(abi.encodeCall(joint.lock, (terms, signatures(terms), new Permit[](0))));
        terms.hashlock = hashlock;
        succeeds(opening(terms));
    }

    function test_refusesADirectSwapOfTheWrongShape() public {
        JointTerms memory terms = termsOf(many(65), true);
        _refused(opening(terms));
        terms.legs = many(0);
        _refused(opening(terms));
        terms.legs = many(64);
        terms.deadline = 1;
        _refused(opening(terms));
        terms.deadline = 0;
        terms.crossingRecipients = only(bob);
        _refused(opening(terms));
        terms.crossingRecipients = new address[](0);
        terms.hashlock = "a hashlock";
        _refused(abi.encodeCall(joint.settle, (terms, signatures(terms), new Permit[](0))));
        terms.hashlock = 0;
        succeeds(opening(terms));
        vm.assertEq(erc20.balanceOf(bob), 6400);
    }

    function testFuzz_namesALegThatMakesNoSense(bool direct) public {
        for (uint256 fault = 0; fault < 7; ++fault) {
            JointLeg[] memory legs = ring();
            uint256 index = fault % 3;
            if (fault == 0) legs[0].amount = 0;
            if (fault == 1) legs[1].amount = 2;
            if (fault == 2) legs[2].amount = 0;
            if (fault == 3) legs[0].tokenId = 1;
            if (fault == 4) legs[1].recipient = address(0);
            if (fault == 5) legs[2].recipient = address(joint);
            if (fault == 6) legs[0].kind = Kind.Native;
            fails(opening(termsOf(legs, direct)), IJointHtlc.BadLeg.selector, index);
        }
    }

    function test_aDirectLegCannotPayItsOwnSender() public {
        fails(opening(termsOf(beforeSoundLeg(ready(Kind.Erc20, bob, bob)), true)), IJointHtlc.BadLeg.selector, 0);
    }

    /// @dev The log is copied from calldata, so readers rely on this to be able to decode it.
    function test_refusesSignedTermsWithStrayBits() public {
        JointTerms memory terms = termsOf(many(1), false);
        // The words of lockBy, deadline, sender, recipient, kind, token, number and a crossing recipient.
        uint8[8] memory words = [3, 4, 7, 8, 9, 10, 13, 15];
        for (uint256 i = 0; i < words.length; ++i) {
            bytes memory query = abi.encodeCall(joint.idOf, (terms));
            query[4 + 32 * (1 + uint256(words[i]))] = 0x01;
            (bool hasId, bytes memory id) = attempt(query);
            if (!hasId) continue;
            bytes memory call = opening(terms, signaturesOf(terms, bytes32(id)), new Permit[](0));
            call[4 + 32 * (3 + uint256(words[i]))] = 0x01;
            fails(call, "");
        }
        succeeds(opening(terms));
    }

    function testFuzz_namesASenderWhoLacksTheFunds(bool direct, uint8 seed) public {
        JointTerms memory terms = termsOf(ring(), direct);
        uint256 index = seed % 3;
        JointLeg memory one = terms.legs[index];
        vm.prank(one.sender);
        if (index == 0) erc20.transfer(stranger, 1);
        if (index == 1) erc721.transferFrom(one.sender, stranger, one.tokenId);
        if (index == 2) erc1155.safeTransferFrom(one.sender, stranger, one.tokenId, 1, "");

        fails(opening(terms), abi.encodeWithSelector(IJointHtlc.NoFunds.selector, index, one.sender));
    }

    function testFuzz_namesASenderWhoHasNotApproved(bool direct, uint8 seed) public {
        JointTerms memory terms = termsOf(ring(), direct);
        uint256 index = seed % 3;
        JointLeg memory one = terms.legs[index];
        vm.prank(one.sender);
        if (index == 0) erc20.approve(address(joint), one.amount - 1);
        if (index == 1) erc721.approve(stranger, one.tokenId);
        if (index == 2) erc1155.setApprovalForAll(address(joint), false);

        fails(opening(terms), abi.encodeWithSelector(IJointHtlc.NoApproval.selector, index, one.sender));
        assertLock(terms, State.None, 0);
    }

    function testFuzz_aPermitStandsInForAnApproval(bool direct, bool usedFirst) public {
        JointTerms memory terms = termsOf(beforeSoundLeg(minted(leg(Kind.Erc20, alice, bob))), direct);
        Permit[] memory permits = _alicesPermit();
        Permit memory p = permits[0];
        if (usedFirst) erc20.permit(alice, address(joint), p.value, p.deadline, p.v, p.r, p.s);

        succeeds(opening(terms, signatures(terms), permits));

        assertOpened(terms);
        vm.assertEq(erc20.allowance(alice, address(joint)), 0);
    }

    function testFuzz_aPermitThatFailsIsIgnored(bool direct, uint8 index) public {
        JointTerms memory terms = termsOf(beforeSoundLeg(minted(leg(Kind.Erc20, alice, bob))), direct);
        Permit[] memory permits = _alicesPermit();
        permits[0].index = index % 3;
        if (index % 3 == 0) ++permits[0].value;
        bytes memory call = opening(terms, signatures(terms), permits);

        fails(call, abi.encodeWithSelector(IJointHtlc.NoApproval.selector, 0, alice));
        approved(terms.legs[0]);
        succeeds(call);
    }

    function _alicesPermit() private view returns (Permit[] memory permits) {
        bytes32 permitType =
            keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");
        bytes32 message = keccak256(abi.encode(permitType, alice, joint, 100, 0, ALL));
        (uint8 v, bytes32 r, bytes32 s) =
            vm.sign(keyOf[alice], keccak256(bytes.concat("\x19\x01", erc20.DOMAIN_SEPARATOR(), message)));
        permits = new Permit[](1);
        permits[0] = Permit(0, 100, ALL, v, r, s);
    }

    function _refused(bytes memory call) private {
        fails(call, abi.encodePacked(IJointHtlc.BadTerms.selector));
    }
}
