package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.time.Instant;

/** What the queue needs of its account on a chain. Every method but {@link #sign} may throw {@code ChainException}. */
public interface Account {
    /** How many of the account's transactions the newest block and the newest final block hold, and the chain's time. */
    record Progress(long mined, long finalized, Instant chainTime) {}

    /** What a node said of a transaction. */
    enum Delivery {
        /** It has the transaction, or one that took its nonce. */
        TAKEN,
        /** The account cannot pay for it. */
        UNAFFORDABLE,
        /** It was refused for another reason, such as a low fee. */
        REFUSED
    }

    Address address();

    Progress progress();

    BigInteger balance();

    Fees marketFees();

    String sign(long nonce, Call call, Fees fees);

    Delivery send(QueuedTransaction transaction);
}
