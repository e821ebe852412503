package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * An asset that an offer takes in return. {@link Line} explains the fields it shares with {@link Give}.
 *
 * @param weight how much the objective favours this want
 * @param cost what a leg into this want costs under a wants file's priority scheme; 0 in any other market
 */
public record Want(
        String asset, BigInteger min, @Nullable BigInteger max, BigDecimal worth, BigDecimal weight, long cost)
        implements Line {
    public Want {
        Preconditions.that(min.signum() >= 0 && (max == null || max.signum() >= 0), "a limit on %s is negative", asset);
        Preconditions.that(worth.signum() >= 0, "the worth of %s is negative", asset);
        Preconditions.that(weight.signum() >= 0 && cost >= 0, "the weight or cost of %s is negative", asset);
    }

    /** A line with no limits, weight 1 and no cost. */
    public static Want of(String asset, BigDecimal worth) {
        return new Want(asset, BigInteger.ZERO, null, worth, BigDecimal.ONE, 0);
    }
}
