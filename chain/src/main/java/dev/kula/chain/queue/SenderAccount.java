package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The queue's access to its account on a chain. A method that asks a node may throw {@code ChainException}. Only
 * {@link #finalCount} and {@link #finalFunds} need the final block, so a claim can be sent while that block is
 * unreadable.
 */
public interface SenderAccount {
    /** How many of the account's transactions the newest block holds, and that block's time. */
    record Progress(long mined, Instant chainTime) {}

    /** The account's transaction count and balance in one block. */
    record Funds(long mined, BigInteger balance) {}

    /** A node's response to a transaction. */
    enum Delivery {
        /** The node has the transaction, or another that used its nonce. */
        TAKEN,
        /** The account cannot pay for it. */
        UNAFFORDABLE,
        /** Its gas limit does not cover the chain's charge for its data. */
        TOO_LITTLE_GAS,
        /** Its gas could cost more than the node lets any one transaction pay. */
        OVER_FEE_CAP,
        /** Another transaction waits in the node's pool with its nonce, and it does not bid enough to replace that one. */
        NONCE_HELD,
        /** It was refused for another reason, such as a low fee. */
        REFUSED
    }

    Address address();

    Progress progress();

    /** A lower bound on how many of the account's transactions are final. */
    long finalCount();

    Funds funds();

    /** The account's funds in a final block, though not always the newest final block. */
    Funds finalFunds();

    GasFees marketFees();

    long blockGasLimit();

    /** The last measured rollup data fee. It asks no node. */
    RollupDataFee dataCharge();

    /** Brings {@link #dataCharge} up to date, or throws. */
    void measureDataCharge();

    /** The gas that the call would use now; none if it would revert. This shows the call's data to a node. */
    OptionalLong estimate(UnsignedCall call);

    String sign(long nonce, UnsignedCall call, GasFees fees);

    Delivery send(QueuedTransaction transaction);

    /** Why the transaction reverted, in printable words; none if it succeeded or is in no block. */
    Optional<String> revertCause(QueuedTransaction transaction);
}
