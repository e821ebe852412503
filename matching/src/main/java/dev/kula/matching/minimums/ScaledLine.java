package dev.kula.matching.minimums;

import dev.kula.matching.Asset;
import dev.kula.matching.Line;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;

/** A line, and the limits that it draws on. */
final class ScaledLine {
    /** Each base unit that the line moves takes so much of a limit. */
    record Draw(Limit limit, BigInteger perUnit, double roughlyPerUnit) {
        Draw(Limit limit, BigInteger perUnit) {
            this(limit, perUnit, perUnit.doubleValue());
        }
    }

    final ScaledOffer offer;
    final Line terms;
    final Asset asset;
    /** Lines that can meet share a number: one for each asset, and one for each relay of each owner. */
    final int hub;
    /** Of one base unit, in the offer's whole units. */
    final BigInteger worth;

    final double roughWorth;
    final double least;
    final boolean isRelay;
    final List<Draw> draws;
    /** Whether some swap moves the line, and so has met its minimum. */
    boolean moves;

    ScaledLine(ScaledOffer offer, Line terms, Asset asset, int hub, List<Draw> draws) {
        this.offer = offer;
        this.terms = terms;
        this.asset = asset;
        this.hub = hub;
        this.draws = draws;
        worth = offer.whole(terms.worth(), RoundingMode.UNNECESSARY);
        roughWorth = worth.doubleValue();
        least = Math.max(1, terms.min().doubleValue());
        isRelay = Asset.isRelay(terms.asset());
    }

    /** About how many base units it can still move; none if that is below its minimum. */
    double room() {
        double room = Double.MAX_VALUE;
        for (Draw draw : draws) {
            room = Math.min(room, draw.limit.roughly() / draw.roughlyPerUnit);
        }
        return ApproximateMath.atLeast(room, least) ? room : 0;
    }

    void move(BigInteger amount) {
        moves = true;
        draws.forEach(draw -> draw.limit.take(amount.multiply(draw.perUnit)));
    }
}
