package dev.kula.coordinator.limits;

import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import java.util.LinkedHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * A token bucket for each client. Only the most recent clients are remembered, so a flood of new ones cannot fill the
 * heap.
 */
public final class RateLimiter<K> {
    private static final int MOST_CLIENTS = 20_000;
    private static final long BURST_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final String whose;
    private final int perSecond;
    private final LongSupplier nanos;
    /** When each bucket will be full again. */
    private final LinkedHashMap<K, Long> fullAt = new LinkedHashMap<>(16, 0.75f, true);

    /** {@code whose} names the kind of client in a refusal. */
    public RateLimiter(String whose, int perSecond, LongSupplier nanos) {
        this.whose = whose;
        this.perSecond = perSecond;
        this.nanos = nanos;
    }

    /** Takes a token if one is available. One always is within a second. */
    public synchronized boolean take(K client) {
        long now = nanos.getAsLong();
        long owed = Math.max(0, fullAt.getOrDefault(client, now) - now) + TimeUnit.SECONDS.toNanos(1) / perSecond;
        if (owed > BURST_NANOS) {
            return false;
        }
        fullAt.put(client, now + owed);
        if (fullAt.size() > MOST_CLIENTS) {
            fullAt.pollFirstEntry();
        }
        return true;
    }

    /** Takes a token, or throws a {@link RequestRefusedException}. */
    public void require(K client) {
        if (!take(client)) {
            throw new RequestRefusedException(
                    ProblemType.RATE_LIMITED,
                    client + " is past the rate for each " + whose + ", " + perSecond + " a second");
        }
    }
}
