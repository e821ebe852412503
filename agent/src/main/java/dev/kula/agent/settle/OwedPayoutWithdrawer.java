package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.Chains;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Withdraws payouts that are still owed after their locks have closed. A transfer may need more gas than it was given,
 * and whoever closes a joint lock may leave the wallet's legs out.
 */
final class OwedPayoutWithdrawer {
    private static final Logger LOG = LoggerFactory.getLogger(OwedPayoutWithdrawer.class);
    private static final int MOST_ATTEMPTS = 3;

    private final Chains chains;
    private final SeatEffectRunner effects;
    private final InstantSource clock;
    private final Duration grace;
    private final Duration betweenAttempts;
    private final Map<LockTerms, Check> checks = new LinkedHashMap<>();
    private final Set<SeatId> waitingToClose = new HashSet<>();

    private record Check(SeatId seat, int attempts, Instant attemptAt, Instant lookAt) {}

    OwedPayoutWithdrawer(Chains chains, SeatEffectRunner effects, InstantSource clock, NetworkConfig network) {
        this.chains = chains;
        this.effects = effects;
        this.clock = clock;
        this.grace = network.grace();
        this.betweenAttempts = network.reactionTime();
    }

    /**
     * Follows the payouts of a seat whose locks are over, and says whether it may close. It stays open for those of joint
     * locks, which are often owed for a while, so that a restart does not forget them.
     */
    boolean mayClose(SeatId seat, List<LockTerms> payouts, Instant now, Instant until) {
        if (waitingToClose.add(seat)) {
            // The relayer pushes the payouts of a joint lock, so it gets its grace first.
            payouts.stream()
                    .filter(leg -> !leg.isDirect())
                    .forEach(leg -> checks.put(
                            leg, new Check(seat, 0, leg.isJoint() ? now.plus(grace) : Instant.MIN, Instant.MIN)));
        }
        List<LockTerms> joint = payouts.stream().filter(LockTerms::isJoint).toList();
        check(joint, now, until);
        return joint.stream().noneMatch(checks::containsKey) && waitingToClose.remove(seat);
    }

    /** Runs the checks that are due at {@code now}, the time of the last reading. It stops when the wall clock passes {@code until}. */
    void check(Instant now, Instant until) {
        check(List.copyOf(checks.keySet()), now, until);
    }

    private void check(List<LockTerms> legs, Instant now, Instant until) {
        for (LockTerms leg : legs) {
            Check check = checks.get(leg);

            if (check != null && !clock.instant().isAfter(until) && !now.isBefore(check.lookAt())) {
                check(leg, check, now);
            }
        }
    }

    private void check(LockTerms leg, Check check, Instant now) {
        Instant lookAt = now.plus(grace.dividedBy(4));
        checks.put(leg, new Check(check.seat(), check.attempts(), check.attemptAt(), lookAt));
        try {
            Chain chain = chains.get(leg.chain());
            ChainHeads.Block head = chain.latest();
            // A node that lags has not seen the lock close, and would call its payout not owed.
            if (!chain.states(List.of(leg.id()), head).getFirst().isClosed()) {
                return;
            }
            if (!chain.isOwed(leg, head)) {
                checks.remove(leg);
            } else if (!now.isBefore(check.attemptAt())) {
                attempt(leg, new Check(check.seat(), check.attempts() + 1, now.plus(betweenAttempts), lookAt));
            }
        } catch (ChainException e) {
            LOG.debug("{}: cannot tell whether a payout arrived: {}", check.seat(), e.getMessage());
        }
    }

    private void attempt(LockTerms leg, Check check) {
        if (check.attempts() > MOST_ATTEMPTS) {
            checks.remove(leg);
            LOG.warn("{}: the payout of lock {} is still owed; kula rescue withdraws it", check.seat(), leg.id());
        } else {
            LOG.warn("{}: the payout of lock {} is owed; withdrawing it", check.seat(), leg.id());
            checks.put(leg, check);
            effects.run(check.seat(), new SeatEffect.Withdraw(leg));
        }
    }
}
