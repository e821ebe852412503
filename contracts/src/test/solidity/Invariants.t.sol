// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";
import {QuirkyAccount} from "./support/QuirkyAccount.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";

/// @notice Takes any step that a user or a token could, in any order, whether or not the Htlc allows it.
contract Traders is Fixture {
    Terms[] private _locks;
    mapping(bytes32 id => State) private _firstClosed;
    QuirkyAccount private _moody = new QuirkyAccount(QuirkyAccount.Manner.Reject);

    constructor() {
        for (uint8 asset = 0; asset < 5; ++asset) {
            open(asset, 100, true);
        }
    }

    modifier notingClosures() {
        _;
        for (uint256 i = 0; i < _locks.length; ++i) {
            bytes32 id = idOf(_locks[i]);
            State state = htlc.stateOf(id);
            if (_firstClosed[id] == State.None && state != State.Locked) _firstClosed[id] = state;
        }
    }

    function open(uint8 asset, uint64 amount, bool toContract) public {
        Terms memory terms = asset % 5 == 4 ? quirkyLeg() : leg(Kind(asset % 5));
        if (terms.kind != Kind.Erc721) terms.amount = uint256(amount) + 1;
        if (toContract) terms.recipient = address(_moody);
        if (terms.token != address(quirky)) _locks.push(locked(terms));
        else if (_attempt(alice, abi.encodeCall(htlc.lock, (funded(terms), SWAP)))) _locks.push(terms);
    }

    function reopen(uint8 index) external {
        Terms memory terms = _pick(index);
        if (terms.kind == Kind.Erc20) _attempt(alice, abi.encodeCall(htlc.lock, (funded(terms), SWAP)));
    }

    function claim(uint8 first, uint8 second, bool singly) external notingClosures {
        if (singly) _attempt(carol, abi.encodeCall(htlc.claim, (_pick(first), secrets(3))));
        else htlc.claimBatch(batch(_pick(first), _pick(second)), secrets(3));
    }

    function refund(uint8 first, uint8 second, bool singly, bool waived) external notingClosures {
        bytes[] memory waivers = new bytes[](2);
        if (waived) waivers[0] = waiver(BOB_KEY, _pick(first));
        if (singly) _attempt(carol, abi.encodeCall(htlc.refund, (_pick(first), waivers[0])));
        else htlc.refundBatch(batch(_pick(first), _pick(second)), waivers);
    }

    function withdraw(uint8 index, bool bySender) external {
        Terms memory terms = _pick(index);
        _attempt(bySender ? terms.sender : terms.recipient, abi.encodeCall(htlc.withdraw, (terms, carol)));
    }

    function wait(uint16 time) external {
        vm.warp(vm.getBlockTimestamp() + time % 30 minutes);
    }

    function changeManners(uint8 manner, uint8 reply, uint8 paused, uint8 fee, uint8 index) external {
        bytes memory reentry = abi.encodeCall(htlc.claim, (_pick(index), secrets(3)));
        _moody.callBackWith(address(htlc), reentry);
        _moody.behave(QuirkyAccount.Manner(manner % 5));
        quirky.callBackWith(index % 2 == 0 ? reentry : bytes(""));
        quirky.setReply(QuirkyToken.Reply(reply % 5));
        quirky.setPaused(paused % 4 == 0);
        quirky.setFee(fee % 4 == 0 ? 1 : 0);
    }

    function checkHoldings() external view {
        Terms[] memory locks = _locks;
        uint256[] memory due = new uint256[](locks.length);
        for (uint256 i = 0; i < locks.length; ++i) {
            bytes32 id = idOf(locks[i]);
            if (htlc.stateOf(id) == State.Locked || htlc.isOwed(id)) due[i] = locks[i].amount;
        }
        for (uint256 i = 0; i < locks.length; ++i) {
            uint256 total = 0;
            for (uint256 j = 0; j < locks.length; ++j) {
                if (locks[j].token == locks[i].token && locks[j].tokenId == locks[i].tokenId) total += due[j];
            }
            vm.assertEq(held(address(htlc), locks[i]), total);
        }
    }

    function checkClosures() external view {
        for (uint256 i = 0; i < _locks.length; ++i) {
            State closed = _firstClosed[idOf(_locks[i])];
            assertState(_locks[i], closed == State.None ? State.Locked : closed);
        }
    }

    function _pick(uint8 index) private view returns (Terms memory) {
        return _locks[index % _locks.length];
    }

    function _attempt(address caller, bytes memory call) private returns (bool done) {
        vm.prank(caller);
        (done,) = address(htlc).call(call);
    }
}

contract InvariantsTest {
    Traders private _traders;

    function setUp() public {
        _traders = new Traders();
    }

    function targetContracts() public view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(_traders);
    }

    function invariant_holdsExactlyWhatIsLockedOrOwed() public view {
        _traders.checkHoldings();
    }

    function invariant_aLockClosesOnce() public view {
        _traders.checkClosures();
    }
}
