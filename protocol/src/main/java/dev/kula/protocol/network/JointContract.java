package dev.kula.protocol.network;

import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;

/**
 * A chain's JointHtlc. A market opts in to joint locks by naming one in its network file.
 *
 * @param codeHash the Keccak-256 hash of its deployed code
 * @param deployedAt the block from which its logs are searched
 */
public record JointContract(Address address, Bytes32 codeHash, long deployedAt) {
    public JointContract {
        Require.that(deployedAt >= 0, "deployedAt must not be negative");
    }
}
