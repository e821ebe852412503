// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {DevErc1155} from "kula/devnet/DevErc1155.sol";
import {DevErc20Permit} from "kula/devnet/DevErc20Permit.sol";
import {DevErc721} from "kula/devnet/DevErc721.sol";
import {Kind, State} from "kula/IHtlc.sol";
import {IJointHtlc, JointLeg, JointTerms, Permit} from "kula/IJointHtlc.sol";
import {QuirkyToken} from "./QuirkyToken.sol";
import {Vm} from "./Vm.sol";

/// @notice One JointHtlc, a token of each kind, and the steps of a joint lock among Alice, Bob and Carol.
abstract contract JointFixture {
    Vm internal constant vm = Vm(address(uint160(uint256(keccak256("hevm cheat code")))));
    uint256 internal constant ALL = type(uint256).max;
    uint256 internal constant PAYOUT_GAS = 200_000;

    mapping(address party => uint256) internal keyOf;
    address internal alice = party(0xA11CE);
    address internal bob = party(0xB0B);
    address internal carol = party(0xCA201);
    address internal stranger = party(0x57);

    IJointHtlc internal joint = IJointHtlc(deploy("JointHtlc", ""));
    DevErc20Permit internal erc20 = DevErc20Permit(deploy("DevErc20Permit", abi.encode("X", 18)));
    DevErc721 internal erc721 = DevErc721(deploy("DevErc721", abi.encode("ART")));
    DevErc1155 internal erc1155 = DevErc1155(deploy("DevErc1155", ""));
    QuirkyToken internal quirky = new QuirkyToken();

    uint16 private _legs;

    /// @dev The very bytes that are shipped, whatever options forge compiles the tests with.
    function deploy(string memory name, bytes memory arguments) internal returns (address deployed) {
        bytes memory code =
            bytes.concat(vm.parseBytes(vm.readFile(string.concat("target/solc/", name, ".bin"))), arguments);
        assembly {
            deployed := create(0, add(code, 32), mload(code))
        }
    }

    function party(uint256 key) internal returns (address account) {
        account = vm.addr(key);
        keyOf[account] = key;
    }

    /// @dev Lets the fuzzer choose a kind of token.
    function anyKind(uint8 seed) internal pure returns (Kind) {
        return Kind(1 + seed % 3);
    }

    function leg(Kind kind, address sender, address recipient) internal returns (JointLeg memory) {
        uint16 number = ++_legs;
        if (kind == Kind.Erc721) return JointLeg(sender, recipient, kind, address(erc721), number, 1, number);
        if (kind == Kind.Erc1155) return JointLeg(sender, recipient, kind, address(erc1155), 7, 100, number);
        return JointLeg(sender, recipient, kind, address(erc20), 0, 100, number);
    }

    /// @dev Gives the sender just what the leg needs.
    function minted(JointLeg memory one) internal returns (JointLeg memory) {
        if (one.token == address(quirky)) quirky.mint(one.sender, one.amount);
        else if (one.kind == Kind.Erc20) erc20.mint(only(one.sender), _only(one.amount));
        else if (one.kind == Kind.Erc721) erc721.mint(only(one.sender), _only(one.tokenId));
        else erc1155.mint(only(one.sender), _only(one.tokenId), _only(one.amount));
        return one;
    }

    function approved(JointLeg memory one) internal returns (JointLeg memory) {
        uint256 allowance = erc20.allowance(one.sender, address(joint));
        vm.prank(one.sender);
        if (one.kind == Kind.Erc20) erc20.approve(address(joint), allowance + one.amount);
        else if (one.kind == Kind.Erc721) erc721.approve(address(joint), one.tokenId);
        else erc1155.setApprovalForAll(address(joint), true);
        return one;
    }

    function ready(Kind kind, address sender, address recipient) internal returns (JointLeg memory) {
        return approved(minted(leg(kind, sender, recipient)));
    }

    function quirkyLeg(address sender, address recipient) internal returns (JointLeg memory one) {
        one = leg(Kind.Erc20, sender, recipient);
        one.token = address(quirky);
        minted(one);
    }

    /// @dev Alice pays Bob an ERC-20, Bob pays Carol an ERC-721, and Carol pays Alice an ERC-1155.
    function ring() internal returns (JointLeg[] memory legs) {
        legs = new JointLeg[](3);
        legs[0] = ready(Kind.Erc20, alice, bob);
        legs[1] = ready(Kind.Erc721, bob, carol);
        legs[2] = ready(Kind.Erc1155, carol, alice);
    }

    /// @dev The given leg, and after it a sound one, in which Carol pays Alice an ERC-1155.
    function beforeSoundLeg(JointLeg memory first) internal returns (JointLeg[] memory legs) {
        legs = new JointLeg[](2);
        legs[0] = first;
        legs[1] = ready(Kind.Erc1155, carol, alice);
    }

    /// @dev So many ERC-20 legs from Alice to Bob.
    function many(uint256 count) internal returns (JointLeg[] memory legs) {
        legs = new JointLeg[](count);
        for (uint256 i = 0; i < count; ++i) {
            legs[i] = ready(Kind.Erc20, alice, bob);
        }
    }

    /// @dev A direct swap, or a lock whose crossing recipients are Alice and Bob.
    function termsOf(JointLeg[] memory legs, bool direct) internal view returns (JointTerms memory terms) {
        terms.swapId = "a swap";
        terms.legs = legs;
        terms.lockBy = uint64(vm.getBlockTimestamp() + 5 minutes);
        if (direct) return terms;
        terms.hashlock = sha256(
            bytes.concat(sha256("first secret, of thirty-two byte"), sha256("other secret, of thirty-two byte"))
        );
        terms.deadline = terms.lockBy + 1 hours;
        terms.crossingRecipients = new address[](2);
        (terms.crossingRecipients[0], terms.crossingRecipients[1]) = (alice, bob);
    }

    function secrets() internal pure returns (bytes32[] memory both) {
        both = new bytes32[](2);
        (both[0], both[1]) = ("first secret, of thirty-two byte", "other secret, of thirty-two byte");
    }

    function sign(address signer, bytes32 digest) internal view returns (bytes memory) {
        if (keyOf[signer] == 0) return "";
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(keyOf[signer], digest);
        return abi.encodePacked(r, s, v);
    }

    function signatures(JointTerms memory terms) internal view returns (bytes[] memory) {
        return signaturesOf(terms, joint.idOf(terms));
    }

    function signaturesOf(JointTerms memory terms, bytes32 id) internal view returns (bytes[] memory all) {
        all = new bytes[](terms.legs.length);
        uint256 count = 0;
        for (uint256 i = 0; i < terms.legs.length; ++i) {
            uint256 first = 0;
            while (terms.legs[first].sender != terms.legs[i].sender) ++first;
            if (first == i) all[count++] = sign(terms.legs[i].sender, id);
        }
        assembly {
            mstore(all, count)
        }
    }

    function waivers(JointTerms memory terms) internal view returns (bytes[] memory all) {
        bytes32 digest = waiverDigest(terms);
        all = new bytes[](terms.crossingRecipients.length);
        for (uint256 i = 0; i < all.length; ++i) {
            all[i] = sign(terms.crossingRecipients[i], digest);
        }
    }

    /// @dev The digest comes from forge's own EIP-712 encoder, not from a copy of the contract's.
    function waiverDigest(JointTerms memory terms) internal view returns (bytes32) {
        string memory json = string.concat(
            '{"primaryType":"Waiver","types":{"Waiver":[{"name":"lockId","type":"bytes32"}]},',
            '"domain":{"name":"Kula JointHtlc","version":"1","chainId":',
            vm.toString(vm.getChainId()),
            ',"verifyingContract":"',
            vm.toString(address(joint)),
            '"},"message":{"lockId":"',
            vm.toString(joint.idOf(terms)),
            '"}}'
        );
        return vm.eip712HashTypedData(json);
    }

    /// @dev The call that locks these terms, or settles them if they have no hashlock.
    function opening(JointTerms memory terms, bytes[] memory signed, Permit[] memory permits)
        internal
        pure
        returns (bytes memory)
    {
        return abi.encodeWithSelector(
            terms.hashlock == 0 ? IJointHtlc.settle.selector : IJointHtlc.lock.selector, terms, signed, permits
        );
    }

    function opening(JointTerms memory terms) internal view returns (bytes memory) {
        return opening(terms, signatures(terms), new Permit[](0));
    }

    function claiming(JointTerms memory terms, uint256 payouts) internal pure returns (bytes memory) {
        return abi.encodeCall(IJointHtlc.claim, (terms, secrets(), payouts, PAYOUT_GAS));
    }

    function refunding(JointTerms memory terms, bytes[] memory waived) internal pure returns (bytes memory) {
        return abi.encodeCall(IJointHtlc.refund, (terms, waived, ALL, PAYOUT_GAS));
    }

    function withdrawing(JointTerms memory terms, uint256 index, address to) internal pure returns (bytes memory) {
        return abi.encodeCall(IJointHtlc.withdraw, (terms, index, to));
    }

    function opened(JointLeg[] memory legs, bool direct) internal returns (JointTerms memory terms) {
        terms = termsOf(legs, direct);
        succeeds(opening(terms));
    }

    function attempt(bytes memory call) internal returns (bool done, bytes memory failure) {
        return address(joint).call{gas: 10_000_000}(call);
    }

    function succeeds(bytes memory call) internal {
        (bool done, bytes memory failure) = attempt(call);
        vm.assertEq(failure, "");
        vm.assertTrue(done);
    }

    function fails(bytes memory call, bytes memory expected) internal {
        (bool done, bytes memory failure) = attempt(call);
        vm.assertFalse(done);
        vm.assertEq(failure, expected);
    }

    function fails(bytes memory call, bytes4 selector, uint256 argument) internal {
        fails(call, abi.encodeWithSelector(selector, argument));
    }

    function fails(bytes memory call, bytes4 selector, address argument) internal {
        fails(call, abi.encodeWithSelector(selector, argument));
    }

    function held(address owner, JointLeg memory one) internal view returns (uint256) {
        if (one.kind == Kind.Erc20) return DevErc20Permit(one.token).balanceOf(owner);
        if (one.kind == Kind.Erc721) return erc721.ownerOf(one.tokenId) == owner ? 1 : 0;
        return erc1155.balanceOf(owner, one.tokenId);
    }

    /// @dev Each leg is with the contract if it is locked or owed, and otherwise with its owner. No two may share a token.
    function assertLock(JointTerms memory terms, State state, uint256 owed) internal view {
        bytes32 id = joint.idOf(terms);
        vm.assertEq(uint8(joint.stateOf(id)), uint8(state));
        vm.assertEq(joint.owedOf(id), owed);
        for (uint256 i = 0; i < terms.legs.length; ++i) {
            JointLeg memory one = terms.legs[i];
            address holder = state == State.Claimed ? one.recipient : one.sender;
            if (state == State.Locked || (owed >> i) & 1 == 1) holder = address(joint);
            vm.assertEq(held(holder, one), one.amount);
        }
    }

    function assertOpened(JointTerms memory terms) internal view {
        assertLock(terms, terms.hashlock == 0 ? State.Claimed : State.Locked, 0);
    }

    function only(address account) internal pure returns (address[] memory accounts) {
        accounts = new address[](1);
        accounts[0] = account;
    }

    function _only(uint256 value) private pure returns (uint256[] memory values) {
        values = new uint256[](1);
        values[0] = value;
    }
}
