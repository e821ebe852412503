package dev.kula.protocol.network;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One chain and its Htlc.
 *
 * @param rpc the nodes to ask, in order of preference
 * @param codeHash the Keccak-256 hash of the Htlc's deployed code
 * @param deployedAt the block from which logs are searched
 * @param blockTime the usual time between blocks
 * @param pollMillis how often to ask for a new block while a swap is under way
 * @param gasReserve wei that matching leaves in each wallet, for gas
 * @param maxFeePerGas the ceiling in wei up to which fees rise
 * @param joint null unless the market has opted in to joint locks on this chain
 */
public record ChainConfig(
        ChainId id,
        List<URI> rpc,
        Address htlc,
        Bytes32 codeHash,
        long deployedAt,
        Finality finality,

        @JsonSerialize(using = FractionalSecondsCodec.Writer.class)
        @JsonDeserialize(using = FractionalSecondsCodec.Reader.class)
        Duration blockTime,

        int pollMillis,
        BigInteger gasReserve,
        BigInteger maxFeePerGas,
        @JsonSetter(nulls = Nulls.SET) @Nullable JointContract joint) {
    public ChainConfig {
        rpc = List.copyOf(rpc);
        Require.that(!rpc.isEmpty(), "a chain needs an rpc address");
        rpc.forEach(address -> NetworkConfig.requireHttp(address, "rpc"));
        Require.that(deployedAt >= 0, "deployedAt must not be negative");
        Require.that(
                blockTime.isPositive() && blockTime.toSeconds() < 1L << 32 && blockTime.toNanosPart() % 1_000_000 == 0,
                "blockTime must be from 0.001 to 2^32 - 1 seconds, with at most three decimals");
        Require.that(pollMillis >= 10, "pollMillis must be at least 10");
        Require.uint256(gasReserve, "gasReserve");
        Require.positive(maxFeePerGas, "maxFeePerGas");
    }

    /** A chain with no joint locks. */
    public ChainConfig(
            ChainId id,
            List<URI> rpc,
            Address htlc,
            Bytes32 codeHash,
            long deployedAt,
            Finality finality,
            Duration blockTime,
            int pollMillis,
            BigInteger gasReserve,
            BigInteger maxFeePerGas) {
        this(id, rpc, htlc, codeHash, deployedAt, finality, blockTime, pollMillis, gasReserve, maxFeePerGas, null);
    }

    public ChainConfig withJoint(@Nullable JointContract contract) {
        return new ChainConfig(
                id,
                rpc,
                htlc,
                codeHash,
                deployedAt,
                finality,
                blockTime,
                pollMillis,
                gasReserve,
                maxFeePerGas,
                contract);
    }

    /** Leaves out the nodes, whose addresses may hold keys. */
    @Override
    public String toString() {
        return id + " with the Htlc at " + htlc;
    }

    public ChainConfig withRpc(List<URI> nodes) {
        return new ChainConfig(
                id,
                nodes,
                htlc,
                codeHash,
                deployedAt,
                finality,
                blockTime,
                pollMillis,
                gasReserve,
                maxFeePerGas,
                joint);
    }

    public ChainConfig withFinality(Finality chosen) {
        return new ChainConfig(
                id, rpc, htlc, codeHash, deployedAt, chosen, blockTime, pollMillis, gasReserve, maxFeePerGas, joint);
    }

    public ChainConfig withPollMillis(int millis) {
        return new ChainConfig(
                id, rpc, htlc, codeHash, deployedAt, finality, blockTime, millis, gasReserve, maxFeePerGas, joint);
    }

    public ChainConfig withBlockTime(Duration time) {
        return new ChainConfig(
                id, rpc, htlc, codeHash, deployedAt, finality, time, pollMillis, gasReserve, maxFeePerGas, joint);
    }

    public ChainConfig withGasReserve(BigInteger wei) {
        return new ChainConfig(
                id, rpc, htlc, codeHash, deployedAt, finality, blockTime, pollMillis, wei, maxFeePerGas, joint);
    }

    public ChainConfig withMaxFeePerGas(BigInteger wei) {
        return new ChainConfig(
                id, rpc, htlc, codeHash, deployedAt, finality, blockTime, pollMillis, gasReserve, wei, joint);
    }
}
