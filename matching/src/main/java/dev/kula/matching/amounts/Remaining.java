package dev.kula.matching.amounts;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import dev.kula.matching.Want;
import dev.kula.matching.search.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is left, exactly, of each maximum and holding. Give lines are numbered in the order of their offers, and so are
 * want lines. In a ring, leg {@code i} runs from line {@code gives[i]} to line {@code wants[i]}.
 */
public final class Remaining {
    private final Market market;
    private final List<Source> sources = new ArrayList<>();
    private final List<Sink> sinks = new ArrayList<>();

    /** What remains of a holding, and the give lines that draw on it. */
    private static final class Stock {
        final IntList lines = new IntList();
        BigInteger left;

        Stock(BigInteger held) {
            left = held;
        }
    }

    /** What remains of an offer's maxWorth. */
    private static final class Allowance {
        @Nullable
        BigDecimal left;

        Allowance(@Nullable BigDecimal maxWorth) {
            left = maxWorth;
        }
    }

    private record Source(
            Offer offer,
            Give give,
            BigInteger left,
            Allowance allowance,
            @Nullable Stock stock) {}

    private record Sink(Offer offer, Want want, @Nullable BigInteger left) {}

    public Remaining(Market market, List<Offer> offers) {
        this.market = market;
        Map<Holding, BigInteger> holdings = market.holdings();
        Map<Holding, Stock> stocks = new HashMap<>();
        for (Offer offer : offers) {
            Allowance allowance = new Allowance(offer.maxWorth());
            for (Give give : offer.gives()) {
                Stock stock = null;
                if (holdings != null && !Asset.isRelay(give.asset())) {
                    stock = stocks.computeIfAbsent(
                            new Holding(offer.owner(), give.asset()),
                            holding -> new Stock(holdings.getOrDefault(holding, BigInteger.ZERO)));
                    stock.lines.add(sources.size());
                }
                sources.add(new Source(offer, give, give.max(), allowance, stock));
            }
            offer.wants().forEach(want -> sinks.add(new Sink(offer, want, want.max())));
        }
    }

    /** The swap of what the ring can carry, or nothing if no amounts fit. Nothing is spent yet. */
    public Optional<Quote> quote(int[] gives, int[] wants) {
        List<LegLimits> terms = new ArrayList<>();
        for (int leg = 0; leg < gives.length; leg++) {
            Give give = sources.get(gives[leg]).give();
            Sink sink = sinks.get(wants[leg]);
            Want incoming =
                    sinks.get(wants[(leg + gives.length - 1) % gives.length]).want();
            terms.add(new LegLimits(
                    market.asset(give.asset()),
                    leastToGive(gives[leg]).max(sink.want().min()),
                    lesser(mostToGive(gives[leg]), sink.left()),
                    ExchangeRate.of(incoming.worth(), give.worth())));
        }
        return RingAmounts.of(terms)
                .filter(amounts -> fitsSharedHoldings(gives, amounts))
                .map(amounts -> new Quote(gives, wants, amounts));
    }

    /** Amounts for a ring, which hold until something else is spent. */
    public final class Quote {
        private final int[] gives;
        private final int[] wants;
        private final BigInteger[] amounts;

        private Quote(int[] gives, int[] wants, BigInteger[] amounts) {
            this.gives = gives;
            this.wants = wants;
            this.amounts = amounts;
        }

        public Swap swap() {
            List<Leg> legs = new ArrayList<>();
            for (int leg = 0; leg < amounts.length; leg++) {
                Source source = sources.get(gives[leg]);
                String taker = sinks.get(wants[leg]).offer().id();
                legs.add(new Leg(source.offer().id(), taker, source.give().asset(), amounts[leg]));
            }
            // The leader is an offer that locks something. Only relays lie between it and the root, so they share a
            // seat.
            while (legs.getFirst().isRelay()) {
                Collections.rotate(legs, -1);
            }
            return new Swap(legs.getFirst().from(), legs);
        }

        public void spend() {
            for (int leg = 0; leg < amounts.length; leg++) {
                give(gives[leg], amounts[leg]);
                take(wants[leg], amounts[leg]);
            }
        }
    }

    /** In a ring an offer gives by one line, which alone must meet the offer's minWorth. */
    public BigInteger leastToGive(int line) {
        Give give = sources.get(line).give();
        BigInteger least = give.min().max(BigInteger.ONE);
        BigDecimal minWorth = sources.get(line).offer().minWorth();
        return minWorth.signum() == 0 || give.worth().signum() == 0
                ? least
                : least.max(
                        minWorth.divide(give.worth(), 0, RoundingMode.CEILING).toBigInteger());
    }

    /** The most that the line can give in a ring: nothing, if it is worthless and so can meet no minWorth. */
    public BigInteger mostToGive(int line) {
        Source source = sources.get(line);
        BigInteger most = lesser(source.left(), source.stock() == null ? null : source.stock().left);
        BigDecimal worth = source.allowance().left;
        BigDecimal unitWorth = source.give().worth();
        if (unitWorth.signum() == 0) {
            return source.offer().minWorth().signum() > 0 ? BigInteger.ZERO : most;
        }
        return worth == null
                ? most
                : most.min(worth.divide(unitWorth, 0, RoundingMode.FLOOR).toBigInteger());
    }

    /** Null for no limit. */
    public @Nullable BigInteger mostToTake(int line) {
        return sinks.get(line).left();
    }

    /** The give lines that draw on the same holding as this one. A caller may drop those it has closed. */
    public IntList sharingHolding(int line) {
        Stock stock = sources.get(line).stock();
        return stock == null ? new IntList() : stock.lines;
    }

    /** Each leg fits its holding, but two legs of a ring may draw on the same one. */
    private boolean fitsSharedHoldings(int[] gives, BigInteger[] amounts) {
        Map<Stock, BigInteger> drawn = new HashMap<>();
        for (int leg = 0; leg < amounts.length; leg++) {
            Stock stock = sources.get(gives[leg]).stock();
            if (stock != null
                    && drawn.merge(stock, amounts[leg], BigInteger::add).compareTo(stock.left) > 0) {
                return false;
            }
        }
        return true;
    }

    private void give(int line, BigInteger amount) {
        Source source = sources.get(line);
        Allowance allowance = source.allowance();
        Stock stock = source.stock();
        sources.set(
                line, new Source(source.offer(), source.give(), source.left().subtract(amount), allowance, stock));
        if (allowance.left != null) {
            allowance.left = allowance.left.subtract(source.give().worth().multiply(new BigDecimal(amount)));
        }
        if (stock != null) {
            stock.left = stock.left.subtract(amount);
        }
    }

    private void take(int line, BigInteger amount) {
        Sink sink = sinks.get(line);
        if (sink.left() != null) {
            sinks.set(line, new Sink(sink.offer(), sink.want(), sink.left().subtract(amount)));
        }
    }

    private static BigInteger lesser(BigInteger amount, @Nullable BigInteger limit) {
        return limit == null ? amount : amount.min(limit);
    }
}
