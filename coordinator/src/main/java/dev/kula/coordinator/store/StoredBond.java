package dev.kula.coordinator.store;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A final bond.
 *
 * @param id that of its lock
 * @param barredBy the swap in which its owner was a no-show, after which the bond never counts again
 */
public record StoredBond(
        Bytes32 id,
        Address owner,
        ChainAsset asset,
        BigInteger amount,
        Instant deadline,
        @Nullable Bytes32 barredBy) {}
