package dev.kula.matching.quantities;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A market's offers, lines and limits, numbered. A limit is anything that rings compete for: limit {@code n} is the max
 * of line {@code n}, and after the lines come each maxWorth and each holding, in base units.
 */
final class LineLimits {
    static final int NONE = -1;

    /** Priority enters the search as a bonus so small that it only breaks ties. */
    private static final double PRIORITY_BONUS = 1e-9;

    /** Keeps sums finite. The exact amounts are fixed later, and are not held to this. */
    private static final double LARGEST = 1e100;

    private final List<Offer> offers;
    private final List<Line> lines = new ArrayList<>();
    private final List<@Nullable BigInteger> limits = new ArrayList<>();
    private final Map<String, Integer> owners = new HashMap<>();
    private final int[] firstLine;
    private final int[] ownerOf;
    private final int[] offerOf;
    private final int[] worthLimit;
    private final int[] holdingLimit;
    private final double[] least;
    private final double[] gain;
    private final double legValue;

    LineLimits(Market market) {
        offers = market.offers().stream()
                .sorted(Comparator.comparingLong(Offer::priority).reversed())
                .toList();
        firstLine = new int[offers.size() + 1];
        for (int offer = 0; offer < offers.size(); offer++) {
            lines.addAll(offer(offer).gives());
            lines.addAll(offer(offer).wants());
            firstLine[offer + 1] = lines.size();
        }
        lines.forEach(line -> limits.add(line.max()));
        offerOf = new int[size()];
        ownerOf = new int[size()];
        worthLimit = new int[size()];
        holdingLimit = new int[size()];
        least = new double[size()];
        gain = new double[size()];
        Arrays.fill(worthLimit, NONE);
        Arrays.fill(holdingLimit, NONE);
        Map<Holding, Integer> holdings = new HashMap<>();
        for (int offer = 0; offer < offers.size(); offer++) {
            Arrays.fill(offerOf, firstLine[offer], firstLine[offer + 1], offer);
            int owner = owners.computeIfAbsent(offer(offer).owner(), name -> owners.size());
            Arrays.fill(ownerOf, firstLine[offer], firstLine[offer + 1], owner);
            numberSharedLimits(offer, market.holdings(), holdings);
        }
        for (int line = 0; line < size(); line++) {
            least[line] = approximate(exactLeast(line));
            if (line(line) instanceof Want want && !Asset.isRelay(want.asset())) {
                gain[line] = market.asset(want.asset())
                        .unitPrice()
                        .multiply(want.weight())
                        .doubleValue();
            }
        }
        legValue = Arrays.stream(gain).filter(value -> value > 0).average().orElse(1);
        addPriorityBonus();
    }

    static double approximate(@Nullable BigInteger amount) {
        return amount == null ? Double.POSITIVE_INFINITY : Math.min(LARGEST, amount.doubleValue());
    }

    int size() {
        return lines.size();
    }

    int offers() {
        return offers.size();
    }

    Offer offer(int offer) {
        return offers.get(offer);
    }

    Line line(int line) {
        return lines.get(line);
    }

    int offerOf(int line) {
        return offerOf[line];
    }

    int ownerOf(int line) {
        return ownerOf[line];
    }

    int owners() {
        return owners.size();
    }

    /** The number of the owner with this name, or {@link #NONE} if it has no offer. */
    int owner(String name) {
        return owners.getOrDefault(name, NONE);
    }

    int firstLine(int offer) {
        return firstLine[offer];
    }

    /** Every limit, in base units; null where there is none. */
    List<@Nullable BigInteger> limits() {
        return new ArrayList<>(limits);
    }

    int worthLimit(int line) {
        return worthLimit[line];
    }

    int holdingLimit(int line) {
        return holdingLimit[line];
    }

    /** What one base unit into this line adds to the objective; nothing for a give line or a relay. */
    double gain(int line) {
        return gain[line];
    }

    /** The mean gain of a want, which sets the scale of prices and temperatures. */
    double legValue() {
        return legValue;
    }

    boolean hasPriorities() {
        return !offers.isEmpty()
                && offers.getFirst().priority() != offers.getLast().priority();
    }

    double least(int line) {
        return least[line];
    }

    /** The least that a ring may move on this line. In a ring one give line alone must meet its offer's minWorth. */
    BigInteger exactLeast(int line) {
        Line terms = line(line);
        BigInteger units = terms.min().max(BigInteger.ONE);
        BigDecimal minWorth = offer(offerOf[line]).minWorth();
        return minWorth.signum() == 0
                ? units
                : units.max(
                        minWorth.divide(terms.worth(), 0, RoundingMode.CEILING).toBigInteger());
    }

    private void numberSharedLimits(int offer, @Nullable Map<Holding, BigInteger> held, Map<Holding, Integer> known) {
        List<Give> gives = offer(offer).gives();
        BigDecimal maxWorth = offer(offer).maxWorth();
        if (maxWorth != null && !gives.isEmpty()) {
            int limit = add(maxWorth.divide(gives.getFirst().worth(), 0, RoundingMode.FLOOR)
                    .toBigInteger());
            Arrays.fill(worthLimit, firstLine[offer], firstLine[offer] + gives.size(), limit);
        }
        for (int index = 0; held != null && index < gives.size(); index++) {
            var holding = new Holding(offer(offer).owner(), gives.get(index).asset());
            if (!Asset.isRelay(holding.asset())) {
                BigInteger stock = held.getOrDefault(holding, BigInteger.ZERO);
                holdingLimit[firstLine[offer] + index] = known.computeIfAbsent(holding, unknown -> add(stock));
            }
        }
    }

    private int add(BigInteger limit) {
        limits.add(limit);
        return limits.size() - 1;
    }

    private void addPriorityBonus() {
        long levels = offers.stream().mapToLong(Offer::priority).distinct().count();
        int level = 0;
        for (int offer = offers.size() - 2; offer >= 0; offer--) {
            level += offer(offer).priority() > offer(offer + 1).priority() ? 1 : 0;
            for (int line = firstLine[offer]; line < firstLine[offer + 1]; line++) {
                gain[line] *= 1 + PRIORITY_BONUS * level / levels;
            }
        }
    }
}
