package dev.kula.coordinator.market;

import dev.kula.coordinator.book.BalanceCache;
import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;

/**
 * Reads balances for the views. Anyone can ask for a view, so the reads are rationed, and past the ration the balances
 * that the rounds last read stand in. Use it from one thread.
 */
final class RationedOwnerFunds implements OwnerFunds {
    private static final Duration PERIOD = Duration.ofSeconds(5);
    private static final int MOST_READS_A_PERIOD = 100;
    private static final Duration MOST_WAITING_A_PERIOD = Duration.ofSeconds(1);
    private static final Duration KEPT_FOR = Duration.ofMinutes(5);

    private final BalanceCache ofRounds;

    /** Reading into the rounds' cache would hide new funds from them, since they run when they see a change. */
    private final BalanceCache own;

    private final InstantSource wall;
    private Instant periodEnd = Instant.MIN;
    private int reads;
    private Duration waited = Duration.ZERO;

    RationedOwnerFunds(BalanceCache ofRounds, BalanceCache own, InstantSource wall) {
        this.ofRounds = ofRounds;
        this.own = own;
        this.wall = wall;
    }

    /** An old balance may since have risen, so it does not rule an offer out while a read is still allowed. */
    @Override
    public BigInteger estimate(OwnerAssetKey holding) {
        BalanceCache newest = newest(holding);
        return isDue(holding) || newest.readAt(holding).equals(Instant.MIN)
                ? OfferLine.UNLIMITED
                : newest.spendable(holding);
    }

    @Override
    public BigInteger confirm(OwnerAssetKey holding) {
        if (isDue(holding)) {
            Instant began = wall.instant();
            own.refresh(List.of(holding), Instant.MAX, 1);
            reads++;
            waited = waited.plus(Duration.between(began, wall.instant()));
        }
        return newest(holding).spendable(holding);
    }

    private boolean isDue(OwnerAssetKey holding) {
        Instant now = wall.instant();
        if (now.isAfter(periodEnd)) {
            periodEnd = now.plus(PERIOD);
            reads = 0;
            waited = Duration.ZERO;
            own.forgetReadBefore(now.minus(KEPT_FOR));
        }
        return reads < MOST_READS_A_PERIOD
                && waited.compareTo(MOST_WAITING_A_PERIOD) < 0
                && newest(holding).readAt(holding).isBefore(now.minus(PERIOD));
    }

    private BalanceCache newest(OwnerAssetKey holding) {
        return own.readAt(holding).isAfter(ofRounds.readAt(holding)) ? own : ofRounds;
    }
}
