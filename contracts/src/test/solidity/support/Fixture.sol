// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {DevErc1155} from "kula/devnet/DevErc1155.sol";
import {DevErc20} from "kula/devnet/DevErc20.sol";
import {DevErc721} from "kula/devnet/DevErc721.sol";
import {Htlc} from "kula/Htlc.sol";
import {Kind, State, Terms} from "kula/IHtlc.sol";
import {QuirkyToken} from "./QuirkyToken.sol";
import {Vm} from "./Vm.sol";

/// @notice One Htlc, a token of each kind, and the steps of a leg from Alice to Bob.
abstract contract Fixture {
    Vm internal constant vm = Vm(address(uint160(uint256(keccak256("hevm cheat code")))));
    uint256 internal constant ALICE_KEY = 0xA11CE;
    uint256 internal constant BOB_KEY = 0xB0B;
    bytes32 internal constant SWAP = "a swap";

    address internal alice = vm.addr(ALICE_KEY);
    address internal bob = vm.addr(BOB_KEY);
    address internal carol = address(0xCA201);

    Htlc internal htlc = deployHtlc();
    DevErc20 internal erc20 = new DevErc20("X", 18);
    DevErc721 internal erc721 = new DevErc721("ART");
    DevErc1155 internal erc1155 = new DevErc1155();
    QuirkyToken internal quirky = new QuirkyToken();

    uint16 private _legs;

    /// @dev The very bytes that are shipped, whatever options forge compiles the tests with.
    function deployHtlc() internal returns (Htlc deployed) {
        bytes memory code = vm.parseBytes(vm.readFile("target/solc/Htlc.bin"));
        assembly {
            deployed := create(0, add(code, 32), mload(code))
        }
    }

    /// @dev Lets the fuzzer choose a kind.
    function anyKind(uint8 seed) internal pure returns (Kind) {
        return Kind(seed % 4);
    }

    function leg(Kind kind) internal returns (Terms memory terms) {
        address[4] memory tokens = [address(0), address(erc20), address(erc721), address(erc1155)];
        terms.sender = alice;
        terms.recipient = bob;
        terms.kind = kind;
        terms.token = tokens[uint8(kind)];
        terms.leg = ++_legs;
        terms.tokenId = kind == Kind.Erc721 ? terms.leg : kind == Kind.Erc1155 ? 7 : 0;
        terms.amount = kind == Kind.Erc721 ? 1 : 100;
        terms.hashlock = hashlockOf(secrets(3));
        terms.deadline = uint64(vm.getBlockTimestamp() + 1 hours);
    }

    function quirkyLeg() internal returns (Terms memory terms) {
        terms = leg(Kind.Erc20);
        terms.token = address(quirky);
    }

    /// @dev Gives the sender just what the leg needs.
    function funded(Terms memory terms) internal returns (Terms memory) {
        address[] memory owners = new address[](1);
        owners[0] = terms.sender;
        if (terms.kind == Kind.Native) {
            vm.deal(terms.sender, terms.sender.balance + terms.amount);
        } else if (terms.token == address(quirky)) {
            quirky.mint(terms.sender, terms.amount);
        } else if (terms.kind == Kind.Erc20) {
            erc20.mint(owners, _one(terms.amount));
            vm.prank(terms.sender);
            erc20.approve(address(htlc), terms.amount);
        } else if (terms.kind == Kind.Erc721) {
            erc721.mint(owners, _one(terms.tokenId));
        } else {
            erc1155.mint(owners, _one(terms.tokenId), _one(terms.amount));
        }
        return terms;
    }

    /// @dev Makes exactly one call, so that `expectRevert` can stand before it.
    function lock(Terms memory terms) internal {
        bytes memory data = abi.encode(terms, SWAP);
        vm.prank(terms.sender);
        if (terms.kind == Kind.Erc721) {
            erc721.safeTransferFrom(terms.sender, address(htlc), terms.tokenId, data);
        } else if (terms.kind == Kind.Erc1155) {
            erc1155.safeTransferFrom(terms.sender, address(htlc), terms.tokenId, terms.amount, data);
        } else {
            htlc.lock{value: terms.kind == Kind.Native ? terms.amount : 0}(terms, SWAP);
        }
    }

    function locked(Terms memory terms) internal returns (Terms memory) {
        lock(funded(terms));
        return terms;
    }

    function held(address owner, Terms memory terms) internal view returns (uint256) {
        if (terms.kind == Kind.Native) return owner.balance;
        if (terms.kind == Kind.Erc20) return DevErc20(terms.token).balanceOf(owner);
        if (terms.kind == Kind.Erc721) return erc721.ownerOf(terms.tokenId) == owner ? 1 : 0;
        return erc1155.balanceOf(owner, terms.tokenId);
    }

    /// @dev The digest comes from forge's own EIP-712 encoder, not from a copy of the contract's.
    function waiver(uint256 key, Terms memory terms) internal view returns (bytes memory) {
        string memory json = string.concat(
            '{"primaryType":"Waiver","types":{"Waiver":[{"name":"lockId","type":"bytes32"}]},',
            '"domain":{"name":"Kula Htlc","version":"1","chainId":',
            vm.toString(vm.getChainId()),
            ',"verifyingContract":"',
            vm.toString(address(htlc)),
            '"},"message":{"lockId":"',
            vm.toString(idOf(terms)),
            '"}}'
        );
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(key, vm.eip712HashTypedData(json));
        return abi.encodePacked(r, s, v);
    }

    function countLogs(bytes32 topic) internal returns (uint256 count) {
        Vm.Log[] memory logs = vm.getRecordedLogs();
        for (uint256 i = 0; i < logs.length; ++i) {
            if (logs[i].topics[0] == topic) ++count;
        }
    }

    function assertState(Terms memory terms, State state) internal view {
        vm.assertEq(uint8(htlc.stateOf(idOf(terms))), uint8(state));
    }

    function assertPaid(Terms memory terms, State state, address owner) internal view {
        assertState(terms, state);
        vm.assertEq(held(owner, terms), terms.amount);
        vm.assertFalse(htlc.isOwed(idOf(terms)));
    }

    function assertOwed(Terms memory terms, State state) internal view {
        assertState(terms, state);
        vm.assertEq(held(address(htlc), terms), terms.amount);
        vm.assertTrue(htlc.isOwed(idOf(terms)));
    }

    function idOf(Terms memory terms) internal pure returns (bytes32) {
        return keccak256(abi.encode(terms));
    }

    function secrets(uint256 count) internal pure returns (bytes32[] memory all) {
        all = new bytes32[](count);
        for (uint256 i = 0; i < count; ++i) {
            all[i] = keccak256(abi.encode("secret", i));
        }
    }

    function hashlockOf(bytes32[] memory all) internal pure returns (bytes32) {
        bytes memory hashes;
        for (uint256 i = 0; i < all.length; ++i) {
            hashes = bytes.concat(hashes, sha256(bytes.concat(all[i])));
        }
        return sha256(hashes);
    }

    function batch(Terms memory first, Terms memory second) internal pure returns (Terms[] memory both) {
        both = new Terms[](2);
        (both[0], both[1]) = (first, second);
    }

    function _one(uint256 value) private pure returns (uint256[] memory values) {
        values = new uint256[](1);
        values[0] = value;
    }
}
