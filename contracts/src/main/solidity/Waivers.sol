// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

/// @notice A waiver is a recipient's signed word that it does not want a lock.
library Waivers {
    bytes32 private constant DOMAIN_TYPE =
        keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    bytes32 private constant WAIVER_TYPE = keccak256("Waiver(bytes32 lockId)");

    /// @dev The domain is not cached in an immutable, so that every deployment has the same code hash.
    function isValid(bytes calldata waiver, bytes32 id, address recipient) internal view returns (bool) {
        bytes32 domain =
            keccak256(abi.encode(DOMAIN_TYPE, keccak256("Kula Htlc"), keccak256("1"), block.chainid, address(this)));
        bytes32 digest = keccak256(abi.encodePacked("\x19\x01", domain, keccak256(abi.encode(WAIVER_TYPE, id))));
        (address signer, ECDSA.RecoverError failure,) = ECDSA.tryRecoverCalldata(digest, waiver);
        return failure == ECDSA.RecoverError.NoError && signer == recipient;
    }
}
