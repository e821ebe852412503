package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.protocol.lock.LockTerms;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Withdraws closed seats' payouts that failed, for example because the transfer needed more gas than the contract gives
 * it.
 */
final class OwedPayoutWithdrawer {
    private static final Logger LOG = LoggerFactory.getLogger(OwedPayoutWithdrawer.class);
    private static final int MOST_ATTEMPTS = 3;

    private final Chains chains;
    private final SeatEffectRunner effects;
    private final InstantSource clock;
    private final Duration pause;
    private final Map<LockTerms, Check> checks = new LinkedHashMap<>();

    private record Check(SeatId seat, int attempts, Instant due) {}

    OwedPayoutWithdrawer(Chains chains, SeatEffectRunner effects, InstantSource clock, Duration pause) {
        this.chains = chains;
        this.effects = effects;
        this.clock = clock;
        this.pause = pause;
    }

    void expect(SeatId seat, List<LockTerms> payouts) {
        payouts.forEach(lock -> checks.put(lock, new Check(seat, 0, Instant.MIN)));
    }

    /** Runs the checks that are due, and stops at the given time. */
    void check(Instant until) {
        for (LockTerms lock : List.copyOf(checks.keySet())) {
            Check check = Objects.requireNonNull(checks.get(lock));
            if (clock.instant().isAfter(until)) {
                return;
            }
            if (!clock.instant().isBefore(check.due())) {
                check(lock, check);
            }
        }
    }

    private void check(LockTerms lock, Check check) {
        Instant next = clock.instant().plus(pause);
        try {
            if (!chains.get(lock.chain()).isOwed(lock)) {
                checks.remove(lock);
            } else if (check.attempts() == MOST_ATTEMPTS) {
                checks.remove(lock);
                LOG.warn("{}: the payout of lock {} is still owed; kula rescue withdraws it", check.seat(), lock.id());
            } else {
                LOG.warn("{}: the payout of lock {} failed; withdrawing it", check.seat(), lock.id());
                checks.put(lock, new Check(check.seat(), check.attempts() + 1, next));
                effects.run(check.seat(), new SeatEffect.Withdraw(lock));
            }
        } catch (ChainException e) {
            LOG.debug("{}: cannot tell whether a payout arrived: {}", check.seat(), e.getMessage());
            checks.put(lock, new Check(check.seat(), check.attempts(), next));
        }
    }
}
