package dev.kula.coordinator.settle;

import dev.kula.chain.Chain;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockTerms;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Pays out the legs that the closing of a joint lock left owed, on one chain. A leg that it gives up on stays owed, and
 * its owner can still withdraw it.
 */
public final class OwedPayoutPusher {
    private static final Logger LOG = LoggerFactory.getLogger(OwedPayoutPusher.class);

    /** A token that refuses a payout this often would only burn more gas. */
    private static final int MOST_ATTEMPTS = 2;

    private static final int MOST_REMEMBERED = 4096;
    private static final int MOST_CHECKS_A_PASS = 16;
    private static final Duration RETRY_AFTER = Duration.ofMinutes(1);

    private final Chain chain;
    private final TransactionPublisher publisher;
    private final RelayerGasMeter meter;
    private final InstantSource clock;

    /** Finished payouts stay for a while, since a swap asks again until all its other locks have closed. */
    private final SequencedMap<LockTerms, Payout> payouts = new LinkedHashMap<>();

    private record Payout(LockTerms leg, Address owner, int attempts, Instant nextCheck) {}

    public OwedPayoutPusher(Chain chain, TransactionPublisher publisher, RelayerGasMeter meter, InstantSource clock) {
        this.chain = chain;
        this.publisher = publisher;
        this.meter = meter;
        this.clock = clock;
    }

    synchronized void add(SwapEffect.PayIfOwed payout) {
        payouts.putIfAbsent(payout.leg(), new Payout(payout.leg(), payout.owner(), 0, Instant.MIN));
        if (payouts.size() > MOST_REMEMBERED) {
            payouts.pollFirstEntry();
        }
    }

    /** Call it from the relayer's thread, within a pass of the meter. */
    void push() {
        Instant now = clock.instant();
        for (Payout payout : due(now)) {
            Payout next = push(payout, now.plus(RETRY_AFTER));
            synchronized (this) {
                payouts.replace(payout.leg(), next);
            }
        }
    }

    private synchronized List<Payout> due(Instant now) {
        return payouts.values().stream()
                .filter(payout -> !payout.nextCheck().isAfter(now))
                .limit(MOST_CHECKS_A_PASS)
                .toList();
    }

    private Payout push(Payout payout, Instant later) {
        LockTerms leg = payout.leg();
        int attempts = payout.attempts();
        if (publisher.isPending(TransactionPurpose.WITHDRAW, leg)) {
            return new Payout(leg, payout.owner(), attempts, later);
        }
        if (!chain.isOwed(leg)) {
            return new Payout(leg, payout.owner(), attempts, Instant.MAX);
        }
        if (attempts == MOST_ATTEMPTS) {
            LOG.info("{}: the payout of {} keeps failing, so {} must withdraw it", leg.chain(), leg, payout.owner());
            return new Payout(leg, payout.owner(), attempts, Instant.MAX);
        }
        if (meter.admitsPayout(leg, payout.owner())) {
            publisher.withdraw(leg, payout.owner());
            attempts += publisher.isPending(TransactionPurpose.WITHDRAW, leg) ? 1 : 0;
        }
        return new Payout(leg, payout.owner(), attempts, later);
    }
}
