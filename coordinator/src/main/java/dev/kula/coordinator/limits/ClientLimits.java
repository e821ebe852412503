package dev.kula.coordinator.limits;

import dev.kula.protocol.Require;
import java.time.Duration;

/**
 * The limits on what clients may ask of a coordinator. Each rate allows a burst of ten seconds' worth.
 *
 * @param addressRate requests a second from one network address, and as many stream messages
 * @param ownerRate new offers and cancellations a second by one owner, and as many stream messages
 * @param connections the most that may be open at once; one address may use a quarter of them
 * @param patience the time allowed to send a request, to read an answer, or to say hello
 * @param bookLines the book's capacity, of which an offer uses its lines and counterparties plus two
 */
public record ClientLimits(int addressRate, int ownerRate, int connections, Duration patience, int bookLines) {
    /** The heap budgeted for one line, including the copies that a round makes and a margin for everything else. */
    private static final int BYTES_A_LINE = 2560;

    public static final ClientLimits DEFAULT = new ClientLimits(
            500,
            100,
            2048,
            Duration.ofSeconds(30),
            Math.clamp(Runtime.getRuntime().maxMemory() / BYTES_A_LINE, 1, Integer.MAX_VALUE));

    /** No limits, for a coordinator whose only clients are its operator's own. */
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

    /** The most bytes that all connections together may have partly received or not yet sent. */
    long bufferedBytes() {
        return Math.max(FEWEST_BYTES, (long) connections * BYTES_A_CONNECTION);
    }
}
