package dev.kula.matching.index;

import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Market;
import dev.kula.matching.Swap;
import dev.kula.matching.graph.IntGroups;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is left, exactly, of every limit of an indexed market. A search spends from a {@link #copy} of its own.
 *
 * <p>Limit {@code n} is the maximum of line {@code n}. After those come the limits that gives share: each offer's
 * maxWorth, in a unit that makes its worths whole numbers, and each holding.
 */
public final class CapacityLedger {
    public static final int NO_LIMIT = -1;

    private final MarketIndex index;
    private final SharedLimits shared;
    private final @Nullable BigInteger[] left;

    /** By line: the shared limits that it draws on, and how much of the first each of its base units takes. */
    static final class SharedLimits {
        final int[] worth;
        final int[] holding;
        final @Nullable BigInteger[] worthPerUnit;
        private final Supplier<IntGroups> linesByHolding;

        SharedLimits(int lines) {
            worth = new int[lines];
            Arrays.fill(worth, NO_LIMIT);
            int[] holdings = worth.clone();
            holding = holdings;
            worthPerUnit = new BigInteger[lines];
            linesByHolding =
                    Lazy.of(() -> new IntGroups(Arrays.stream(holdings).max().orElse(0) + 1, holdings));
        }
    }

    CapacityLedger(MarketIndex index, SharedLimits shared, @Nullable BigInteger[] left) {
        this.index = index;
        this.shared = shared;
        this.left = left;
    }

    /** Indexes a market, of which nothing is spent yet. */
    public static CapacityLedger of(Market market) {
        MarketIndex index = MarketIndex.of(market);
        SharedLimits shared = new SharedLimits(index.lines());
        List<BigInteger> sizes = new ArrayList<>();
        Map<Holding, Integer> holdings = new HashMap<>();
        Map<Holding, BigInteger> held = market.holdings();
        for (int offer = 0; offer < index.offers(); offer++) {
            addWorthLimit(index, offer, shared, sizes);
            for (int give = index.firstLine(offer); held != null && give < index.firstWant(offer); give++) {
                if (!index.isRelay(index.hubOf(give))) {
                    var holding = new Holding(
                            index.offer(offer).owner(), index.line(give).asset());
                    shared.holding[give] = holdings.computeIfAbsent(holding, unseen -> {
                        sizes.add(held.getOrDefault(holding, BigInteger.ZERO).max(BigInteger.ZERO));
                        return index.lines() + sizes.size() - 1;
                    });
                }
            }
        }
        @Nullable BigInteger[] left = new BigInteger[index.lines() + sizes.size()];
        for (int limit = 0; limit < left.length; limit++) {
            left[limit] = limit < index.lines() ? index.line(limit).max() : sizes.get(limit - index.lines());
        }
        return new CapacityLedger(index, shared, left);
    }

    private static void addWorthLimit(MarketIndex index, int offer, SharedLimits shared, List<BigInteger> sizes) {
        BigDecimal maxWorth = index.offer(offer).maxWorth();
        if (maxWorth == null) {
            return;
        }
        int places = 0;
        for (Give give : index.offer(offer).gives()) {
            places = Math.max(places, give.worth().scale());
        }
        for (int give = index.firstLine(offer); give < index.firstWant(offer); give++) {
            if (index.line(give).worth().signum() > 0) {
                shared.worth[give] = index.lines() + sizes.size();
                shared.worthPerUnit[give] =
                        index.line(give).worth().setScale(places).unscaledValue();
            }
        }
        sizes.add(maxWorth.setScale(places, RoundingMode.FLOOR).unscaledValue());
    }

    public MarketIndex index() {
        return index;
    }

    public CapacityLedger copy() {
        return new CapacityLedger(index, shared, left.clone());
    }

    /** A copy from which these valid swaps have been spent. */
    public CapacityLedger after(List<Swap> swaps) {
        CapacityLedger rest = copy();
        swaps.forEach(swap -> rest.spend(index.linesOf(swap), swap, BigInteger.ONE));
        return rest;
    }

    /** Spends a swap's amounts, unless that would overdraw a limit. */
    public boolean spendIfItFits(Swap swap) {
        int[] lines = index.linesOf(swap);
        spend(lines, swap, BigInteger.ONE);
        boolean fits = Arrays.stream(lines)
                .flatMap(line -> IntStream.of(line, worthLimit(line), holdingLimit(line)))
                .allMatch(limit ->
                        limit == NO_LIMIT || left[limit] == null || size(limit).signum() >= 0);
        if (!fits) {
            spend(lines, swap, BigInteger.ONE.negate());
        }
        return fits;
    }

    private void spend(int[] lines, Swap swap, BigInteger sign) {
        for (int at = 0; at < lines.length; at++) {
            spend(lines[at], swap.legs().get(at / 2).amount().multiply(sign));
        }
    }

    /** A market of these offers, in this order, with only the lines that pass the test. */
    public CapacityLedger select(int[] offers, IntPredicate keepsLine) {
        return new SubmarketBuilder(this).build(offers, keepsLine);
    }

    /** As {@link #select}, for each of many groups of offers. */
    public List<CapacityLedger> selectEach(List<int[]> groups, IntPredicate keepsLine) {
        SubmarketBuilder builder = new SubmarketBuilder(this);
        return groups.stream().map(offers -> builder.build(offers, keepsLine)).toList();
    }

    public int limits() {
        return left.length;
    }

    /** Null for a want with no maximum. */
    public @Nullable BigInteger left(int limit) {
        return left[limit];
    }

    /** The maxWorth that a line draws on, or {@link #NO_LIMIT}. */
    public int worthLimit(int line) {
        return shared.worth[line];
    }

    /** The holding that a line draws on, or {@link #NO_LIMIT}. */
    public int holdingLimit(int line) {
        return shared.holding[line];
    }

    /** How much of its {@link #worthLimit} each base unit of a line takes. */
    public BigInteger worthPerUnit(int line) {
        return Objects.requireNonNull(shared.worthPerUnit[line]);
    }

    /** Receives one limit of a line: what is left of it, and how much of it each base unit takes. */
    public interface LimitConsumer {
        void accept(int limit, BigInteger left, BigInteger perUnit);
    }

    public void forEachLimit(int line, LimitConsumer consumer) {
        if (left[line] != null) {
            consumer.accept(line, size(line), BigInteger.ONE);
        }
        if (worthLimit(line) != NO_LIMIT) {
            consumer.accept(worthLimit(line), size(worthLimit(line)), worthPerUnit(line));
        }
        if (holdingLimit(line) != NO_LIMIT) {
            consumer.accept(holdingLimit(line), size(holdingLimit(line)), BigInteger.ONE);
        }
    }

    /** The most that a line can still move under all its limits; null for a want with no maximum. */
    public @Nullable BigInteger most(int line) {
        return index.isGive(line) ? mostToGive(line) : left[line];
    }

    public BigInteger mostToGive(int line) {
        BigInteger most = mostIfFunded(line);
        return holdingLimit(line) == NO_LIMIT ? most : most.min(size(holdingLimit(line)));
    }

    /** The most that a give's own offer allows, whatever its owner holds. */
    public BigInteger mostIfFunded(int line) {
        return size(line).min(Objects.requireNonNullElse(unitsUnderWorthLimit(line), size(line)));
    }

    /** How many base units a line could move on what is left of its maxWorth; null if it draws on none. */
    public @Nullable BigInteger unitsUnderWorthLimit(int line) {
        return worthLimit(line) == NO_LIMIT ? null : size(worthLimit(line)).divide(worthPerUnit(line));
    }

    /** Whether the line can still move a base unit, be that below its minimum. */
    public boolean isOpen(int line) {
        BigInteger most = most(line);
        return most == null || most.signum() > 0;
    }

    /** The most that a ring can carry if all its legs move the same amount. Several may draw on one holding. */
    public BigInteger mostOnEveryLeg(int[] ring) {
        BigInteger room = mostToGive(ring[0]);
        Map<Integer, Integer> draws = new HashMap<>();
        for (int line : ring) {
            room = room.min(Objects.requireNonNullElse(most(line), room));
            int holding = holdingLimit(line);
            if (holding != NO_LIMIT) {
                room = room.min(size(holding).divide(BigInteger.valueOf(draws.merge(holding, 1, Integer::sum))));
            }
        }
        return room;
    }

    /** A negative amount is handed back. */
    public void spend(int line, BigInteger amount) {
        forEachLimit(
                line,
                (limit, before, perUnit) -> left[limit] =
                        before.subtract(perUnit.equals(BigInteger.ONE) ? amount : amount.multiply(perUnit)));
    }

    /** Visits every line whose {@link #most} may fall when this one is spent from, itself included. */
    public void forEachSharingALimit(int line, IntConsumer visitor) {
        if (holdingLimit(line) != NO_LIMIT) {
            IntGroups groups = shared.linesByHolding.get();
            for (int at = groups.start[holdingLimit(line)]; at < groups.start[holdingLimit(line) + 1]; at++) {
                visitor.accept(groups.members[at]);
            }
        }
        if (worthLimit(line) == NO_LIMIT) {
            visitor.accept(line);
        } else {
            index.gives(index.offerOf(line)).forEach(visitor);
        }
    }

    private BigInteger size(int limit) {
        return Objects.requireNonNull(left[limit]);
    }
}
