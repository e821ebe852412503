package dev.kula.coordinator.swap;

import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.DeadlineLadder;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;

/** How long the seats have for each step before the coordinator aborts. */
public record StepTimeouts(Duration accept, Duration lock, Duration release) {

    /**
     * Sets the deadlines so that the leader can still release after the accept and lock windows have both run their
     * full length.
     */
    public DeadlineLadder ladder(Instant now, Duration reactionTime) {
        return new DeadlineLadder(
                now.truncatedTo(ChronoUnit.SECONDS).plus(accept).plus(lock).plus(reactionTime), reactionTime);
    }

    /**
     * Until when a proposal's joint locks may be made. Whoever holds all the signatures has a free option until then, so
     * it leaves only the time to accept, and one reaction time to approve, sign and send.
     */
    public Instant lockBy(Proposal proposal, Instant now) {
        Duration toAccept =
                Collections.min(List.of(accept, proposal.reactionTime().dividedBy(2)));
        Instant lockBy = now.plus(toAccept).plus(proposal.reactionTime()).truncatedTo(ChronoUnit.SECONDS);
        return Collections.min(List.of(lockBy, proposal.releaseBy()));
    }

    /** The time from a proposal to its last deadline, in the longest ring that the cap on legs allows. */
    public Duration longestLockup(int maxLegs, Duration reactionTime) {
        return accept.plus(lock).plus(reactionTime.multipliedBy(maxLegs));
    }

    /**
     * When a window ends. It is rounded up to a whole second for storage, and is never after the last moment at which
     * the swap can settle.
     */
    static Instant end(Duration window, Instant now, Proposal proposal) {
        Instant end = now.plus(window).plusNanos(999_999_999).truncatedTo(ChronoUnit.SECONDS);
        return end.isBefore(proposal.releaseBy()) ? end : proposal.releaseBy();
    }

    /** Whether a seat whose clock is a little ahead may already be giving up. */
    static boolean isRunningOut(Proposal proposal, Instant now, NetworkConfig network) {
        return now.plus(network.grace()).isAfter(proposal.releaseBy());
    }
}
