// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {IHtlc} from "./IHtlc.sol";

/// @notice The two things that close a lock before its deadline: every secret, or the recipient's waiver.
library Proofs {
    uint256 private constant MAX_SECRETS = 64;

    bytes32 private constant DOMAIN_TYPE =
        keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    bytes32 private constant WAIVER_TYPE = keccak256("Waiver(bytes32 lockId)");

    function hashlockOf(bytes32[] calldata secrets) internal pure returns (bytes32) {
        if (secrets.length == 0 || secrets.length > MAX_SECRETS) revert IHtlc.BadSecretCount(secrets.length);
        bytes32[] memory hashes = new bytes32[](secrets.length);
        for (uint256 i = 0; i < secrets.length; ++i) {
            hashes[i] = sha256(abi.encodePacked(secrets[i]));
        }
        return sha256(abi.encodePacked(hashes));
    }

    /// @dev The domain is not cached in an immutable, so that every deployment has the same code hash.
    function isWaiver(bytes calldata waiver, bytes32 id, address recipient) internal view returns (bool) {
        if (waiver.length == 0) return false;
        bytes32 domain =
            keccak256(abi.encode(DOMAIN_TYPE, keccak256("Kula Htlc"), keccak256("1"), block.chainid, address(this)));
        bytes32 digest = keccak256(abi.encodePacked("\x19\x01", domain, keccak256(abi.encode(WAIVER_TYPE, id))));
        (address signer, ECDSA.RecoverError failure,) = ECDSA.tryRecoverCalldata(digest, waiver);
        return failure == ECDSA.RecoverError.NoError && signer == recipient;
    }
}
