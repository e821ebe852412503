package dev.kula.chain.queue;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A signed transaction that is not yet final.
 *
 * @param replacedCost the most wei that a transaction replaced by this one could cost, if that is more than this one
 *     can. Anyone who kept the replaced transaction can still get it mined until the nonce is final.
 */
public record QueuedTransaction(
        long nonce,
        UnsignedCall call,
        GasFees fees,
        String raw,
        Instant signedAt,

        @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
        BigInteger replacedCost) {
    public QueuedTransaction(long nonce, UnsignedCall call, GasFees fees, String raw, Instant signedAt) {
        this(nonce, call, fees, raw, signedAt, null);
    }

    QueuedTransaction replacing(BigInteger cost) {
        return new QueuedTransaction(nonce, call, fees, raw, signedAt, cost);
    }

    @Override
    public String toString() {
        return call + " (nonce " + nonce + ")";
    }
}
