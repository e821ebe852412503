// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {JointTerms} from "./IJointHtlc.sol";
import {JointCalldata} from "./JointCalldata.sol";

/// @notice The EIP-712 digests that the parties to a joint lock sign.
library JointDigests {
    bytes32 private constant DOMAIN_TYPE =
        keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    bytes32 private constant TERMS_TYPE = keccak256(
        "JointTerms(bytes32 swapId,JointLeg[] legs,bytes32 hashlock,uint64 lockBy,uint64 deadline,address[] crossingRecipients)"
        "JointLeg(address sender,address recipient,uint8 kind,address token,uint256 tokenId,uint256 amount,uint16 number)"
    );
    bytes32 private constant LEG_TYPE = keccak256(
        "JointLeg(address sender,address recipient,uint8 kind,address token,uint256 tokenId,uint256 amount,uint16 number)"
    );
    bytes32 private constant WAIVER_TYPE = keccak256("Waiver(bytes32 lockId)");

    function ofTerms(JointTerms calldata terms) internal view returns (bytes32) {
        bytes32 legs = JointCalldata.hashLegs(terms.legs, LEG_TYPE);
        bytes32 crossing = keccak256(abi.encodePacked(terms.crossingRecipients));
        return _inDomain(
            keccak256(
                abi.encode(TERMS_TYPE, terms.swapId, legs, terms.hashlock, terms.lockBy, terms.deadline, crossing)
            )
        );
    }

    function ofWaiver(bytes32 id) internal view returns (bytes32) {
        return _inDomain(keccak256(abi.encode(WAIVER_TYPE, id)));
    }

    /// @dev The domain is not cached in an immutable, so that every deployment has the same code hash.
    function _inDomain(bytes32 message) private view returns (bytes32) {
        bytes32 domain = keccak256(
            abi.encode(DOMAIN_TYPE, keccak256("Kula JointHtlc"), keccak256("1"), block.chainid, address(this))
        );
        return MessageHashUtils.toTypedDataHash(domain, message);
    }
}
