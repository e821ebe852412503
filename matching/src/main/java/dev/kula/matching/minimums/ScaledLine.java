package dev.kula.matching.minimums;

import dev.kula.matching.Asset;
import dev.kula.matching.Line;
import dev.kula.matching.index.CapacityLedger;
import java.math.BigInteger;
import java.math.RoundingMode;

/** A line whose worth is a whole number of its offer's units. */
final class ScaledLine {
    final CapacityLedger ledger;
    final ScaledOffer offer;
    /** The line's number in the market's index. */
    final int number;

    final int hub;
    final Line terms;
    final Asset asset;
    /** The worth of one base unit. */
    final BigInteger worth;

    final double roughWorth;
    final double least;
    final boolean isRelay;
    /** Whether some swap moves the line, and so has met its minimum. */
    boolean moves;

    private double room = Double.NaN;

    ScaledLine(CapacityLedger ledger, ScaledOffer offer, int number) {
        this.ledger = ledger;
        this.offer = offer;
        this.number = number;
        hub = ledger.index().hubOf(number);
        terms = ledger.index().line(number);
        asset = ledger.index().asset(hub);
        worth = offer.whole(terms.worth(), RoundingMode.UNNECESSARY);
        roughWorth = worth.doubleValue();
        least = Math.max(1, terms.min().doubleValue());
        isRelay = ledger.index().isRelay(hub);
    }

    /** About how many base units it can still move; none if that is below its minimum. */
    double room() {
        if (Double.isNaN(room)) {
            BigInteger most = ledger.most(number);
            double units = most == null ? Double.MAX_VALUE : most.doubleValue();
            room = ApproximateMath.atLeast(units, least) ? units : 0;
        }
        return room;
    }

    void forgetRoom() {
        room = Double.NaN;
    }

    /** Whether this give may pay a want at the same hub. */
    boolean mayPay(ScaledLine want) {
        return ledger.index().mayTrade(offer.number, want.offer.number, hub);
    }
}
