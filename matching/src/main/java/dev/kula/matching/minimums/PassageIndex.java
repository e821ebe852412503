package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A market whose limits shrink as swaps are made, with its offers indexed by what they turn into what. */
final class PassageIndex {
    /** A way through an offer: in by one line and out by another, at {@code rate} base units out for each one in. */
    record Passage(ScaledLine want, ScaledLine give, double rate) {}

    private record Hub(String asset, @Nullable String owner) {}

    private final Market market;
    private final List<ScaledOffer> offers = new ArrayList<>();
    private final Map<Hub, Integer> hubs = new HashMap<>();
    private final Map<Holding, Limit> holdings = new HashMap<>();
    private final Map<Integer, List<ScaledLine>> takers = new HashMap<>();
    private final Map<Integer, Map<Integer, List<Passage>>> passages = new HashMap<>();

    PassageIndex(Market market) {
        this.market = market;
        market.offers().forEach(this::open);
    }

    /** In the order of the market. */
    List<ScaledOffer> offers() {
        return offers;
    }

    /** The passages that start at a hub, by the hub they lead to. Built on demand, since most hubs are never reached. */
    Map<Integer, List<Passage>> passagesFrom(int hub) {
        return passages.computeIfAbsent(hub, from -> {
            Map<Integer, List<Passage>> byEnd = new LinkedHashMap<>();
            for (ScaledLine want : takers.getOrDefault(from, List.of())) {
                for (ScaledLine give : want.offer.gives) {
                    byEnd.computeIfAbsent(give.hub, to -> new ArrayList<>())
                            .add(new Passage(want, give, ApproximateMath.over(want.roughWorth, give.roughWorth)));
                }
            }
            return byEnd;
        });
    }

    private void open(Offer terms) {
        ScaledOffer offer = new ScaledOffer(terms);
        BigDecimal maxWorth = terms.maxWorth();
        Limit mostWorth = maxWorth == null ? null : new Limit(offer.whole(maxWorth, RoundingMode.FLOOR));
        for (Give give : terms.gives()) {
            offer.gives.add(line(offer, give, sharedDraws(offer, give, mostWorth)));
        }
        for (Want want : terms.wants()) {
            ScaledLine line = line(offer, want, List.of());
            offer.wants.add(line);
            takers.computeIfAbsent(line.hub, hub -> new ArrayList<>()).add(line);
        }
        offers.add(offer);
    }

    private List<ScaledLine.Draw> sharedDraws(ScaledOffer offer, Give give, @Nullable Limit mostWorth) {
        List<ScaledLine.Draw> draws = new ArrayList<>();
        if (mostWorth != null && give.worth().signum() > 0) {
            draws.add(new ScaledLine.Draw(mostWorth, offer.whole(give.worth(), RoundingMode.UNNECESSARY)));
        }
        Map<Holding, BigInteger> held = market.holdings();
        if (held != null && !Asset.isRelay(give.asset())) {
            Limit holding = holdings.computeIfAbsent(
                    new Holding(offer.terms.owner(), give.asset()), key -> new Limit(held.getOrDefault(key, ZERO)));
            draws.add(new ScaledLine.Draw(holding, ONE));
        }
        return draws;
    }

    private ScaledLine line(ScaledOffer offer, Line terms, List<ScaledLine.Draw> shared) {
        List<ScaledLine.Draw> draws = new ArrayList<>(shared);
        BigInteger max = terms.max();
        if (max != null) {
            draws.add(new ScaledLine.Draw(new Limit(max), ONE));
        }
        Hub hub = new Hub(terms.asset(), Asset.isRelay(terms.asset()) ? offer.terms.owner() : null);
        hubs.putIfAbsent(hub, hubs.size());
        return new ScaledLine(offer, terms, market.asset(terms.asset()), hubs.getOrDefault(hub, 0), draws);
    }
}
