// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Kind, State} from "kula/IHtlc.sol";
import {JointLeg, JointTerms} from "kula/IJointHtlc.sol";
import {JointFixture} from "./support/JointFixture.sol";
import {QuirkyAccount} from "./support/QuirkyAccount.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";

/// @notice Takes any step that a user or a token could, in any order, whether or not the JointHtlc allows it.
contract JointTraders is JointFixture {
    bytes[] private _terms;
    bytes32[] private _ids;
    mapping(bytes32 id => State) private _firstClosed;
    mapping(bytes32 id => uint256) private _leastOwed;
    QuirkyAccount private _moody = new QuirkyAccount(QuirkyAccount.Manner.Accept);

    constructor() {
        open(0x0123, 100, false);
        open(0x4567, 100, false);
    }

    modifier notingClosures() {
        _;
        for (uint256 i = 0; i < _ids.length; ++i) {
            bytes32 id = _ids[i];
            State state = joint.stateOf(id);
            if (_firstClosed[id] == State.None && state != State.Locked) {
                (_firstClosed[id], _leastOwed[id]) = (state, ALL);
            }
            _leastOwed[id] &= joint.owedOf(id);
        }
    }

    /// @dev Each hex digit of `shape` gives a leg's token and its recipient.
    function open(uint16 shape, uint64 amount, bool direct) public notingClosures {
        JointLeg[] memory legs = new JointLeg[](1 + shape % 4);
        for (uint256 i = 0; i < legs.length; ++i) {
            uint8 digit = uint8(shape >> (4 * i)) % 16;
            JointLeg memory one =
                leg(anyKind(digit % 4), i % 2 == 0 ? alice : carol, digit & 4 == 0 ? bob : address(_moody));
            if (one.kind != Kind.Erc721) one.amount = uint256(amount) + 1;
            if (digit % 4 == 3) one.token = address(quirky);
            legs[i] = approved(minted(one));
        }
        JointTerms memory terms = termsOf(legs, direct);
        (bool done,) = attempt(opening(terms));
        if (!done) return;
        _terms.push(abi.encode(terms));
        _ids.push(joint.idOf(terms));
    }

    function reopen(uint8 index) external notingClosures {
        JointTerms memory terms = _pick(index);
        for (uint256 i = 0; i < terms.legs.length; ++i) {
            if (terms.legs[i].kind != Kind.Erc721) approved(minted(terms.legs[i]));
        }
        attempt(opening(terms));
    }

    function claim(uint8 index, uint8 payouts, uint24 gasLimit) external notingClosures {
        (bool done,) = address(joint).call{gas: gasLimit % 500_000}(claiming(_pick(index), payouts));
        if (done) vm.assertTrue(vm.getBlockTimestamp() < _pick(index).deadline);
    }

    function refund(uint8 index, bool waived) external notingClosures {
        JointTerms memory terms = _pick(index);
        (bool done,) = attempt(refunding(terms, waived ? waivers(terms) : new bytes[](0)));
        if (done && !waived) vm.assertLe(terms.deadline, vm.getBlockTimestamp());
    }

    function withdraw(uint8 index, uint8 position, bool bySender, bool elsewhere) external notingClosures {
        JointTerms memory terms = _pick(index);
        uint256 chosen = position % terms.legs.length;
        address owner = bySender ? terms.legs[chosen].sender : terms.legs[chosen].recipient;
        vm.prank(elsewhere ? owner : stranger);
        (bool done,) = address(joint).call{gas: 500_000}(withdrawing(terms, chosen, elsewhere ? stranger : owner));
        if (done) vm.assertTrue(joint.stateOf(joint.idOf(terms)) == (bySender ? State.Refunded : State.Claimed));
    }

    function wait(uint16 time) external {
        vm.warp(vm.getBlockTimestamp() + time % 30 minutes);
    }

    function changeManners(uint8 manner, uint8 reply, uint8 paused, uint8 fee, uint8 index) external {
        bytes memory reentry = claiming(_pick(index), ALL);
        _moody.callBackWith(address(joint), reentry);
        _moody.behave(QuirkyAccount.Manner(manner % 5));
        quirky.callBackWith(index % 2 == 0 ? reentry : bytes(""));
        quirky.setReply(QuirkyToken.Reply(reply % 5));
        quirky.setPaused(paused % 4 == 0);
        quirky.setFee(fee % 4 == 0 ? 1 : 0);
    }

    function checkHoldings() external view {
        uint256[4] memory due;
        for (uint256 i = 0; i < _ids.length; ++i) {
            uint256 kept = joint.stateOf(_ids[i]) == State.Locked ? ALL : joint.owedOf(_ids[i]);
            if (kept == 0) continue;
            JointLeg[] memory legs = _pick(i).legs;
            for (uint256 j = 0; j < legs.length; ++j) {
                if ((kept >> j) & 1 == 0) continue;
                due[legs[j].token == address(quirky) ? 0 : uint8(legs[j].kind)] += legs[j].amount;
                vm.assertLe(legs[j].amount, held(address(joint), legs[j]));
            }
        }
        vm.assertEq(quirky.balanceOf(address(joint)), due[0]);
        vm.assertEq(erc20.balanceOf(address(joint)), due[1]);
        vm.assertEq(erc721.balanceOf(address(joint)), due[2]);
        vm.assertEq(erc1155.balanceOf(address(joint), 7), due[3]);
    }

    function checkClosures() external view {
        for (uint256 i = 0; i < _ids.length; ++i) {
            State closed = _firstClosed[_ids[i]];
            vm.assertEq(uint8(joint.stateOf(_ids[i])), uint8(closed == State.None ? State.Locked : closed));
            vm.assertEq(joint.owedOf(_ids[i]), _leastOwed[_ids[i]]);
        }
    }

    function _pick(uint256 index) private view returns (JointTerms memory) {
        return abi.decode(_terms[index % _terms.length], (JointTerms));
    }
}

/// forge-config: default.invariant.depth = 50
contract JointInvariantsTest {
    JointTraders private _traders;

    function setUp() public {
        _traders = new JointTraders();
    }

    function targetContracts() public view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(_traders);
    }

    function invariant_holdsExactlyWhatIsLockedOrOwed() public view {
        _traders.checkHoldings();
    }

    function invariant_aLockClosesOnceAndNeverOwesALegAgain() public view {
        _traders.checkClosures();
    }
}
