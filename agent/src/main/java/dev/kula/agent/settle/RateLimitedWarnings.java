package dev.kula.agent.settle;

import java.time.Instant;
import java.time.InstantSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Limits the warnings that a coordinator can provoke to a number each minute, so that they cannot fill the disk. */
public final class RateLimitedWarnings {
    private static final Logger LOG = LoggerFactory.getLogger(RateLimitedWarnings.class);
    private static final int MOST_A_MINUTE = 100;

    private final InstantSource clock;
    private Instant minuteEnds = Instant.MIN;
    private int count;

    public RateLimitedWarnings(InstantSource clock) {
        this.clock = clock;
    }

    public synchronized void warn(String message) {
        if (!clock.instant().isBefore(minuteEnds)) {
            minuteEnds = clock.instant().plusSeconds(60);
            count = 0;
        }
        if (count < MOST_A_MINUTE) {
            count++;
            LOG.warn("{}{}", message, count == MOST_A_MINUTE ? " (no more of these are logged this minute)" : "");
        }
    }
}
