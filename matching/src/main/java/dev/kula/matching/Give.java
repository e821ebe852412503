package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;

/** An asset that an offer gives, up to {@code max} base units. {@link Line} explains the fields. */
public record Give(String asset, BigInteger min, BigInteger max, BigDecimal worth) implements Line {
    public Give {
        Preconditions.that(min.signum() >= 0 && max.signum() >= 0, "a limit on giving %s is negative", asset);
        Preconditions.that(worth.signum() >= 0, "the worth of %s is negative", asset);
    }

    /** A line with no minimum. */
    public static Give of(String asset, BigInteger max, BigDecimal worth) {
        return new Give(asset, BigInteger.ZERO, max, worth);
    }
}
