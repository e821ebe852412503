package dev.kula.matching.flow;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds exact amounts of any size in longs. A small amount is stored as itself, and a large one as a negative index into a list. */
final class PackedAmounts {
    static final long NONE = Long.MAX_VALUE;

    private static final int SMALL_BITS = 61;

    private final List<BigInteger> large = new ArrayList<>();

    long of(@Nullable BigInteger limit) {
        if (limit == null) {
            return NONE;
        }
        if (limit.bitLength() <= SMALL_BITS) {
            return limit.longValue();
        }
        large.add(limit);
        return -large.size();
    }

    /** The number behind any limit but {@link #NONE}. */
    BigInteger exact(long limit) {
        return limit < 0 ? large.get((int) ~limit) : BigInteger.valueOf(limit);
    }

    long min(long one, long other) {
        if ((one | other) >= 0) {
            return Math.min(one, other);
        }
        return other == NONE || (one != NONE && exact(one).compareTo(exact(other)) <= 0) ? one : other;
    }

    long sum(long one, long other) {
        if (one == NONE || other == NONE) {
            return NONE;
        }
        return (one | other) >>> (SMALL_BITS - 1) == 0
                ? one + other
                : of(exact(one).add(exact(other)));
    }
}
