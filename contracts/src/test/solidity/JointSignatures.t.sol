// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Kind, State} from "kula/IHtlc.sol";
import {IJointHtlc, JointLeg, JointTerms, Permit} from "kula/IJointHtlc.sol";
import {JointFixture} from "./support/JointFixture.sol";
import {QuirkyAccount} from "./support/QuirkyAccount.sol";

/// @notice An EIP-1271 account that has signed whatever digest it was last told of.
contract SmartAccount {
    bytes32 private _digest;

    function accept(bytes32 digest) external {
        _digest = digest;
    }

    function isValidSignature(bytes32 digest, bytes calldata signature) external view returns (bytes4) {
        return digest == _digest && bytes32(signature) == "yes" ? this.isValidSignature.selector : bytes4(0);
    }
}

/// forge-config: default.fuzz.runs = 48
contract JointSignaturesTest is JointFixture {
    function testFuzz_needsEverySendersSignature(bool direct, uint8 seed) public {
        JointTerms memory terms = termsOf(ring(), direct);
        bytes[] memory signed = signatures(terms);
        signed[seed % 3] = sign(stranger, joint.idOf(terms));

        _blames(terms, signed, terms.legs[seed % 3].sender);
    }

    function test_takesOneSignatureForEachDistinctSenderInOrder() public {
        JointLeg[] memory legs = many(4);
        legs[1] = ready(Kind.Erc20, carol, bob);
        legs[3] = ready(Kind.Erc20, carol, alice);
        JointTerms memory terms = termsOf(legs, true);
        bytes[] memory signed = signatures(terms);
        vm.assertEq(signed.length, 2);

        bytes[] memory wrong = new bytes[](1);
        wrong[0] = signed[0];
        _blames(terms, wrong, carol);
        wrong = new bytes[](3);
        (wrong[0], wrong[1]) = (signed[1], signed[0]);
        _blames(terms, wrong, alice);
        (wrong[0], wrong[1]) = (signed[0], signed[1]);
        fails(opening(terms, wrong, new Permit[](0)), IJointHtlc.BadSignatureCount.selector, 3);
        succeeds(opening(terms));
    }

    function test_aSignatureCoversEveryField() public {
        JointTerms memory original = termsOf(ring(), false);
        bytes[] memory signed = signatures(original);
        for (uint256 field = 0; field < 12; ++field) {
            JointTerms memory terms = abi.decode(abi.encode(original), (JointTerms));
            if (field == 0) terms.swapId = "another swap";
            if (field == 1) terms.hashlock = "another hashlock";
            if (field == 2) ++terms.lockBy;
            if (field == 3) ++terms.deadline;
            if (field == 4) terms.crossingRecipients[1] = stranger;
            if (field == 5) terms.legs[2].sender = stranger;
            if (field == 6) terms.legs[2].recipient = stranger;
            if (field == 7) terms.legs[2].kind = Kind.Erc20;
            if (field == 8) terms.legs[2].token = stranger;
            if (field == 9) ++terms.legs[2].tokenId;
            if (field == 10) --terms.legs[2].amount;
            if (field == 11) ++terms.legs[2].number;
            _blames(terms, signed, alice);
        }
    }

    function testFuzz_signaturesAreGoodOnOneChainAndOneContract(bool direct) public {
        JointTerms memory terms = termsOf(ring(), direct);
        bytes[] memory signed = signatures(terms);
        uint256 chain = vm.getChainId();

        vm.chainId(chain + 1);
        _blames(terms, signed, alice);
        vm.chainId(chain);
        joint = IJointHtlc(deploy("JointHtlc", ""));
        _blames(terms, signed, alice);
    }

    function test_aWaiverIsGoodForOneLockOnOneChainAndOneContract() public {
        JointTerms memory terms = opened(ring(), false);
        bytes[] memory ofAnotherLock = waivers(opened(many(1), false));
        uint256 chain = vm.getChainId();
        vm.chainId(chain + 1);
        bytes[] memory ofAnotherChain = waivers(terms);
        vm.chainId(chain);
        IJointHtlc first = joint;
        joint = IJointHtlc(deploy("JointHtlc", ""));
        bytes[] memory ofAnotherContract = waivers(terms);
        joint = first;
        bytes[] memory ofTheTerms = new bytes[](2);
        (ofTheTerms[0], ofTheTerms[1]) = (sign(alice, joint.idOf(terms)), sign(bob, joint.idOf(terms)));

        bytes[][4] memory all = [ofAnotherLock, ofAnotherChain, ofAnotherContract, ofTheTerms];
        for (uint256 i = 0; i < all.length; ++i) {
            fails(refunding(terms, all[i]), IJointHtlc.BadWaiver.selector, alice);
        }
    }

    function test_refusesTheHighTwinOfASignature() public {
        uint256 order = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141;
        JointTerms memory terms = termsOf(many(1), true);
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(keyOf[alice], joint.idOf(terms));
        bytes[] memory signed = new bytes[](1);
        signed[0] = abi.encodePacked(r, order - uint256(s), uint8(55 - v));

        _blames(terms, signed, alice);
    }

    /// @dev A failed recovery gives address zero, address 4 echoes its input, and the contract holds others' funds.
    function testFuzz_nobodySignsForAnAddressWithoutAKey(bool direct, bytes memory signature) public {
        opened(many(1), false);
        address[4] memory senders = [address(0), address(4), address(joint), address(erc20)];
        bytes[] memory signed = new bytes[](1);
        signed[0] = signature;
        JointLeg[] memory legs = new JointLeg[](1);
        for (uint256 i = 0; i < senders.length; ++i) {
            legs[0] = leg(Kind.Erc20, senders[i], stranger);
            _blames(termsOf(legs, direct), signed, senders[i]);
        }
    }

    function testFuzz_aContractSignsUnderEip1271(bool direct) public {
        SmartAccount account = new SmartAccount();
        JointTerms memory terms = termsOf(beforeSoundLeg(ready(Kind.Erc20, address(account), bob)), direct);
        bytes[] memory signed = signatures(terms);
        signed[0] = "yes";

        _blames(terms, signed, address(account));
        account.accept(joint.idOf(terms));
        succeeds(opening(terms, signed, new Permit[](0)));
        assertOpened(terms);
    }

    function test_aContractWaivesUnderEip1271() public {
        SmartAccount account = new SmartAccount();
        JointTerms memory terms = termsOf(ring(), false);
        terms.crossingRecipients[1] = address(account);
        succeeds(opening(terms));
        bytes[] memory waived = waivers(terms);
        waived[1] = "yes";

        fails(refunding(terms, waived), IJointHtlc.BadWaiver.selector, address(account));
        account.accept(waiverDigest(terms));
        succeeds(refunding(terms, waived));
        assertLock(terms, State.Refunded, 0);
    }

    function testFuzz_aSignerThatMisbehavesIsNamed(uint8 manner) public {
        address account = address(new QuirkyAccount(QuirkyAccount.Manner(1 + manner % 3)));
        JointTerms memory terms = termsOf(beforeSoundLeg(ready(Kind.Erc20, account, bob)), true);

        _blames(terms, signatures(terms), account);
    }

    function test_theKeyOfAnEip7702AccountSignsWithoutItsCodeBeingRun() public {
        JointTerms memory terms = termsOf(many(1), false);
        _delegate(alice, address(new QuirkyAccount(QuirkyAccount.Manner.Reject)));

        succeeds(opening(terms));
        succeeds(refunding(terms, waivers(terms)));
        assertLock(terms, State.Refunded, 0);
    }

    function test_theCodeOfAnEip7702AccountSignsToo() public {
        JointTerms memory terms = termsOf(many(1), true);
        _delegate(alice, address(new SmartAccount()));
        SmartAccount(alice).accept(joint.idOf(terms));
        bytes[] memory signed = new bytes[](1);
        signed[0] = "yes";

        succeeds(opening(terms, signed, new Permit[](0)));
        assertOpened(terms);
    }

    function _delegate(address account, address code) private {
        vm.setEvmVersion("prague");
        vm.etch(account, abi.encodePacked(hex"ef0100", code));
    }

    function _blames(JointTerms memory terms, bytes[] memory signed, address signer) private {
        fails(opening(terms, signed, new Permit[](0)), IJointHtlc.BadSignature.selector, signer);
    }
}
