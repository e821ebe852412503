package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;

import dev.kula.matching.Give;
import dev.kula.matching.Line;
import dev.kula.matching.index.MarketIndex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A lower bound to meet, in a swap that its offer leads.
 *
 * @param line the line that must move; null if any will do, as for {@code minWorth}
 * @param worth the least that the leader must receive for that, in its own units
 * @param isStated false if the bound is only that a unit cannot be divided
 */
record LowerBound(ScaledOffer leader, @Nullable ScaledLine line, double worth, boolean isStated) {
    /** Among more units than this, one is too small a step to need several partners. */
    private static final BigInteger FEW_UNITS = BigInteger.valueOf(1000);

    static boolean anyIn(MarketIndex index) {
        for (int line = 0; line < index.lines(); line++) {
            if (hasMinimum(index.line(line))
                    || (index.isGive(line)
                            && (index.offer(index.offerOf(line)).minWorth().signum() > 0
                                    || isIndivisible(index, line)))) {
                return true;
            }
        }
        return false;
    }

    /** Highest priority first, then the largest, then in the order of the market. */
    static List<LowerBound> allIn(PassageIndex passages) {
        record SizedBound(LowerBound bound, double size) {}
        return passages.offers().stream()
                .flatMap(offer -> of(offer).stream())
                .map(bound -> new SizedBound(bound, bound.size()))
                .sorted(Comparator.comparingLong((SizedBound sized) -> sized.bound.leader.terms.priority())
                        .thenComparingDouble(SizedBound::size)
                        .reversed())
                .map(SizedBound::bound)
                .toList();
    }

    boolean isMet() {
        return line == null ? leader.gives.stream().anyMatch(give -> give.moves) : line.moves;
    }

    boolean isServedBy(LeaderCycle cycle) {
        return line == null
                || line.equals(cycle.links().getFirst().give())
                || line.equals(cycle.links().getLast().want());
    }

    private static List<LowerBound> of(ScaledOffer offer) {
        List<LowerBound> bounds = new ArrayList<>();
        double minWorth = offer.minWorth.doubleValue();
        for (List<ScaledLine> side : List.of(offer.gives, offer.wants)) {
            for (ScaledLine line : side) {
                boolean stated = hasMinimum(line.terms);
                if (stated || isIndivisible(line.ledger.index(), line.number)) {
                    bounds.add(new LowerBound(offer, line, Math.max(minWorth, line.least * line.roughWorth), stated));
                }
            }
        }
        if (minWorth > 0) {
            bounds.add(new LowerBound(offer, null, minWorth, true));
        }
        return bounds;
    }

    /** At reference prices, since each offer states worth in a unit of its own. */
    private double size() {
        return (line == null ? leader.gives : List.of(line))
                .stream()
                        .mapToDouble(by -> (by.roughWorth == 0 ? by.least : worth / by.roughWorth)
                                * by.asset.unitPrice().doubleValue())
                        // Rounding must not outrank the order of the market.
                        .map(size -> (float) size)
                        .max()
                        .orElse(0);
    }

    private static boolean hasMinimum(Line line) {
        return line.min().compareTo(ONE) > 0;
    }

    /** Whether the line gives a thing that comes in a few whole units, one of which takes several units of some want to pay for. */
    private static boolean isIndivisible(MarketIndex index, int line) {
        if (index.line(line) instanceof Give give
                && index.asset(index.hubOf(line)).decimals() == 0
                && give.max().compareTo(FEW_UNITS) <= 0) {
            int offer = index.offerOf(line);
            for (int want = index.firstWant(offer); want < index.endLine(offer); want++) {
                if (index.line(want).worth().compareTo(give.worth()) < 0) {
                    return true;
                }
            }
        }
        return false;
    }
}
