package dev.kula.coordinator.limits;

import dev.kula.protocol.Require;
import java.time.Duration;

/**
 * How much clients may ask of a coordinator. Ten seconds' worth of either rate may come at once.
 *
 * @param addressRate requests a second from one network address, and as many stream messages
 * @param ownerRate new offers and cancellations a second by one owner, and as many stream messages
 * @param connections open at once; a quarter of them from one address
 * @param patience the time to send a request, to read an answer, or to say hello
 * @param bookLines the room in the book, where an offer takes two more than its lines and counterparties
 */
public record ClientLimits(int addressRate, int ownerRate, int connections, Duration patience, int bookLines) {
    /** A line may take this much heap, with the copies that a round makes and room to spare for all else. */
    private static final int BYTES_A_LINE = 2560;

    public static final ClientLimits DEFAULT = new ClientLimits(
            500,
            100,
            2048,
            Duration.ofSeconds(30),
            Math.clamp(Runtime.getRuntime().maxMemory() / BYTES_A_LINE, 1, Integer.MAX_VALUE));

    /** For a coordinator whose clients are all its operator's own. */
    public static final ClientLimits NONE = new ClientLimits(
            Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE, Duration.ofHours(1), Integer.MAX_VALUE);

    private static final int BYTES_A_CONNECTION = 16 << 10;
    private static final long FEWEST_BYTES = 32L << 20;

    public ClientLimits {
        Require.that(addressRate > 0 && ownerRate > 0, "a rate must be above 0");
        Require.that(connections >= 4, "a coordinator needs at least 4 connections");
        Require.that(patience.toMillis() > 0, "the time for a request must be above 0");
        Require.that(bookLines > 0, "the book needs room for more than 0 lines");
    }

    /** What all connections together may have half received or unsent. */
    long bufferedBytes() {
        return Math.max(FEWEST_BYTES, (long) connections * BYTES_A_CONNECTION);
    }
}
