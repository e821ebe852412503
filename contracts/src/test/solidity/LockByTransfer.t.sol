// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Kind, State, Terms} from "kula/IHtlc.sol";
import {Fixture} from "./support/Fixture.sol";

contract LockByTransferTest is Fixture {
    function test_refusesAnErc721WithoutTerms() public {
        Terms memory terms = funded(leg(Kind.Erc721));
        vm.expectPartialRevert(IHtlc.TransferDiffersFromTerms.selector);
        vm.prank(alice);
        erc721.safeTransferFrom(alice, address(htlc), terms.tokenId);
    }

    function testFuzz_refusesAnErc1155WithOtherData(bytes calldata data) public {
        Terms memory terms = funded(leg(Kind.Erc1155));
        vm.expectRevert();
        vm.prank(alice);
        erc1155.safeTransferFrom(alice, address(htlc), terms.tokenId, terms.amount, data);
    }

    function testFuzz_refusesTermsThatDescribeAnotherTransfer(bool unique, uint8 field) public {
        Terms memory sent = funded(leg(unique ? Kind.Erc721 : Kind.Erc1155));
        Terms memory told = abi.decode(abi.encode(sent), (Terms));
        bytes4 reason = IHtlc.TransferDiffersFromTerms.selector;
        if (field % 5 == 0) told.token = address(erc20);
        if (field % 5 == 1) told.tokenId += 1;
        if (field % 5 == 2) told.amount += 1;
        if (field % 5 == 3) (told.sender, reason) = (carol, IHtlc.NotSender.selector);
        if (field % 5 == 4) (told.kind, reason) = (Kind.Erc20, IHtlc.WrongKind.selector);

        vm.expectPartialRevert(reason);
        vm.prank(alice);
        if (unique) erc721.safeTransferFrom(alice, address(htlc), sent.tokenId, abi.encode(told, SWAP));
        else erc1155.safeTransferFrom(alice, address(htlc), sent.tokenId, sent.amount, abi.encode(told, SWAP));
    }

    function testFuzz_refusesAnApprovedOperator(bool namesItself) public {
        Terms memory terms = funded(leg(Kind.Erc721));
        vm.prank(alice);
        erc721.setApprovalForAll(carol, true);
        if (namesItself) terms.sender = carol;

        vm.expectPartialRevert(namesItself ? IHtlc.TransferDiffersFromTerms.selector : IHtlc.NotSender.selector);
        vm.prank(carol);
        erc721.safeTransferFrom(alice, address(htlc), terms.tokenId, abi.encode(terms, SWAP));
    }

    function test_refusesABatchTransfer() public {
        Terms memory terms = funded(leg(Kind.Erc1155));
        uint256[] memory ids = new uint256[](1);
        uint256[] memory amounts = new uint256[](1);
        (ids[0], amounts[0]) = (terms.tokenId, terms.amount);
        vm.expectRevert();
        vm.prank(alice);
        erc1155.safeBatchTransferFrom(alice, address(htlc), ids, amounts, abi.encode(terms, SWAP));
    }

    function test_refusesAHookThatTheTokenDidNotCall() public {
        Terms memory terms = locked(leg(Kind.Erc721));
        terms.leg += 1;
        vm.expectPartialRevert(IHtlc.TransferDiffersFromTerms.selector);
        vm.prank(alice);
        htlc.onERC721Received(alice, alice, terms.tokenId, abi.encode(terms, SWAP));
        assertState(terms, State.None);
    }

    function test_refusesAnErc721ThatNeverArrived() public {
        Terms memory terms = funded(leg(Kind.Erc721));
        vm.expectPartialRevert(IHtlc.ShortDelivery.selector);
        vm.prank(address(erc721));
        htlc.onERC721Received(alice, alice, terms.tokenId, abi.encode(terms, SWAP));
    }

    function test_refusesAnErc1155ThatNeverArrived() public {
        Terms memory terms = funded(leg(Kind.Erc1155));
        vm.expectPartialRevert(IHtlc.ShortDelivery.selector);
        vm.prank(address(erc1155));
        htlc.onERC1155Received(alice, alice, terms.tokenId, terms.amount, abi.encode(terms, SWAP));
    }
}
