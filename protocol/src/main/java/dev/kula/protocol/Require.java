package dev.kula.protocol;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;

/** Guards for constructors, so that a malformed value cannot exist. */
public final class Require {
    private Require() {}

    public static void that(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    /** Like {@link #that(boolean, String)}, but builds the message only on failure. */
    private static void that(boolean holds, String name, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(name + otherwise);
        }
    }

    public static void uint256(BigInteger number, String name) {
        that(number.signum() >= 0 && number.bitLength() <= 256, name, " must lie between 0 and 2^256 - 1");
    }

    public static void positive(BigInteger number, String name) {
        uint256(number, name);
        that(number.signum() > 0, name, " must be more than 0");
    }

    /** Times are signed and stored in seconds, so a fraction would be lost. */
    public static void wholeSeconds(Instant time, String name) {
        that(
                time.getNano() == 0 && time.getEpochSecond() >= 0 && time.getEpochSecond() < 1L << 40,
                name,
                " must be whole seconds since 1970, below 2^40");
    }

    public static void wholeSeconds(Duration span, String name) {
        that(
                span.toNanosPart() == 0 && span.toSeconds() > 0 && span.toSeconds() < 1L << 32,
                name,
                " must be whole seconds, from 1 to 2^32 - 1");
    }
}
