package dev.kula.bench.peers;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** A one-for-one market in whole numbers, with its lines sorted by asset. Offers go by their place in the market. */
final class IntegerMarket {
    /** One line of an offer. Lines are numbered after the offers, so that one number names any limit. */
    record NumberedLine(int offer, int number, long max, long gain, long cost) {}

    /** The lines that give one asset, and those that want it. */
    record LinesOfAsset(boolean relay, List<NumberedLine> gives, List<NumberedLine> wants) {}

    private final List<Offer> offers;
    private final long[] capacities;
    private final Map<String, LinesOfAsset> pages = new LinkedHashMap<>();
    private int limits;

    /** @throws UnfitException if the market is not one-for-one in small whole numbers */
    IntegerMarket(Market market) {
        offers = market.offers();
        limits = offers.size();
        capacities = new long[offers.size()];
        require(market.holdings() == null, "has holdings");
        for (int index = 0; index < offers.size(); index++) {
            Offer offer = offers.get(index);
            require(offer.minWorth().signum() == 0, "has minimums");
            long most = offer.gives().stream()
                    .mapToLong(give -> whole(new BigDecimal(give.max())))
                    .sum();
            capacities[index] = offer.maxWorth() == null ? most : Math.min(most, whole(offer.maxWorth()));
            for (Give give : offer.gives()) {
                page(give).gives().add(entry(index, give, 0, 0));
            }
            for (Want want : offer.wants()) {
                LinesOfAsset page = page(want);
                long gain = page.relay()
                        ? 0
                        : whole(want.weight()
                                .multiply(market.asset(want.asset()).unitPrice()));
                page.wants().add(entry(index, want, gain, want.cost()));
            }
        }
    }

    int size() {
        return offers.size();
    }

    long capacity(int offer) {
        return capacities[offer];
    }

    /** Whether a line's own maximum says more than its offer's. */
    boolean binds(NumberedLine line) {
        return line.max() < capacities[line.offer()];
    }

    Collection<LinesOfAsset> pages() {
        return pages.values();
    }

    /** Whether each giver may deal with each taker, and a hub takes fewer arcs than the pairs would. */
    boolean suitsHub(LinesOfAsset page) {
        if (page.relay() || page.gives().size() < 2 || page.wants().size() < 2) {
            return false;
        }
        Set<String> givers =
                page.gives().stream().map(give -> offer(give).owner()).collect(Collectors.toSet());
        return page.gives().stream().allMatch(give -> offer(give).counterparties() == null)
                && page.wants().stream()
                        .map(this::offer)
                        .allMatch(taker -> taker.counterparties() == null && !givers.contains(taker.owner()));
    }

    /** Each give line with each want line that it may pay. Counterparties are looked up, not searched for. */
    void forEachPair(LinesOfAsset page, BiConsumer<NumberedLine, NumberedLine> action) {
        Map<String, List<NumberedLine>> takers = new HashMap<>();
        for (NumberedLine give : page.gives()) {
            Offer giver = offer(give);
            Set<String> named = page.relay() ? null : giver.counterparties();
            if (named == null) {
                pair(page, give, page.wants(), action);
                continue;
            }
            if (takers.isEmpty()) {
                takers = page.wants().stream()
                        .collect(Collectors.groupingBy(want -> offer(want).owner()));
            }
            for (String owner : named) {
                pair(page, give, takers.getOrDefault(owner, List.of()), action);
            }
        }
    }

    private void pair(
            LinesOfAsset page,
            NumberedLine give,
            List<NumberedLine> wants,
            BiConsumer<NumberedLine, NumberedLine> action) {
        String giver = offer(give).owner();
        for (NumberedLine want : wants) {
            Offer taker = offer(want);
            if (taker.owner().equals(giver) ? page.relay() : !page.relay() && taker.dealsWith(giver)) {
                action.accept(give, want);
            }
        }
    }

    private Offer offer(NumberedLine line) {
        return offers.get(line.offer());
    }

    private LinesOfAsset page(Line line) {
        return pages.computeIfAbsent(
                line.asset(), asset -> new LinesOfAsset(Asset.isRelay(asset), new ArrayList<>(), new ArrayList<>()));
    }

    private NumberedLine entry(int offer, Line line, long gain, long cost) {
        require(line.worth().compareTo(BigDecimal.ONE) == 0, "has rates");
        require(line.min().signum() == 0, "has minimums");
        BigInteger max = line.max();
        long most = max == null || max.bitLength() >= Long.SIZE ? Long.MAX_VALUE : max.longValue();
        return new NumberedLine(offer, limits++, Math.min(most, capacities[offer]), gain, cost);
    }

    private static long whole(BigDecimal number) {
        try {
            return number.intValueExact();
        } catch (ArithmeticException unfit) {
            throw new UnsupportedMarketException("the market has fractions, or numbers past 32 bits");
        }
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new UnsupportedMarketException("the market " + problem);
        }
    }
}
