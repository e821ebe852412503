package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What the queue needs of its account on a chain. A method that asks a node may throw {@code ChainException}. Only the
 * two that are named for it need the final block, so a claim goes out even while that cannot be read.
 */
public interface SenderAccount {
    /** How many of the account's transactions the newest block holds, and that block's time. */
    record Progress(long mined, Instant chainTime) {}

    /** The account's transaction count and balance in one block. */
    record Funds(long mined, BigInteger balance) {}

    /** What a node said of a transaction. */
    enum Delivery {
        /** It has the transaction, or one that took its nonce. */
        TAKEN,
        /** The account cannot pay for it. */
        UNAFFORDABLE,
        /** Its gas limit does not cover the chain's charge for its data. */
        TOO_LITTLE_GAS,
        /** Its gas could cost more than the node lets any one transaction pay. */
        OVER_FEE_CAP,
        /** It was refused for another reason, such as a low fee. */
        REFUSED
    }

    Address address();

    Progress progress();

    /** How many of the account's transactions are final, or fewer. */
    long finalCount();

    Funds funds();

    /** In a final block, which may be older than the newest one. */
    Funds finalFunds();

    GasFees marketFees();

    long blockGasLimit();

    /** The last charge that was measured. It asks no node. */
    RollupDataFee dataCharge();

    /** The gas that the call would use now; none if it would revert. This shows the call's data to a node. */
    OptionalLong estimate(UnsignedCall call);

    String sign(long nonce, UnsignedCall call, GasFees fees);

    Delivery send(QueuedTransaction transaction);

    /** Why the transaction reverted, in printable words; none if it succeeded or is in no block. */
    Optional<String> revertCause(QueuedTransaction transaction);
}
