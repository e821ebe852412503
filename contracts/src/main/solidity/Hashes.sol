// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {IHtlc, Terms} from "./IHtlc.sol";

/* solhint-disable no-inline-assembly */

/// @notice The hashes that every leg pays for. They are in assembly because `abi.encode` costs more than the hashing.
library Hashes {
    /// @dev `Terms` is nine words, laid out alike in calldata, in memory and by `abi.encode`.
    uint256 internal constant TERMS_SIZE = 288;

    uint256 private constant MAX_SECRETS = 64;
    uint256 private constant SHA256 = 2;

    /// @return id `keccak256(abi.encode(terms))`
    function idOf(Terms memory terms) internal pure returns (bytes32 id) {
        assembly ("memory-safe") {
            id := keccak256(terms, TERMS_SIZE)
        }
    }

    /// @dev Calldata with stray bits gives an id that was never locked, since a lock decodes its terms first.
    function idOfCalldata(Terms calldata terms) internal pure returns (bytes32 id) {
        assembly ("memory-safe") {
            let scratch := mload(0x40)
            calldatacopy(scratch, terms, TERMS_SIZE)
            id := keccak256(scratch, TERMS_SIZE)
        }
    }

    /// @return hashlock `sha256(sha256(secrets[0]) || sha256(secrets[1]) || ...)`
    function hashlockOf(bytes32[] calldata secrets) internal view returns (bytes32 hashlock) {
        if (secrets.length == 0 || secrets.length > MAX_SECRETS) revert IHtlc.BadSecretCount(secrets.length);
        assembly ("memory-safe") {
            let start := mload(0x40)
            let size := mul(secrets.length, 32)
            calldatacopy(start, secrets.offset, size)
            for { let word := start } lt(word, add(start, size)) { word := add(word, 32) } {
                if iszero(staticcall(gas(), SHA256, word, 32, word, 32)) { revert(0, 0) }
            }
            if iszero(staticcall(gas(), SHA256, start, size, 0, 32)) { revert(0, 0) }
            hashlock := mload(0)
        }
    }
}
