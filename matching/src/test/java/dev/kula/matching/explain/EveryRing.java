package dev.kula.matching.explain;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.Verdict;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Reasons by brute force: every ring with every amount, judged by the checker. For tiny markets only. */
final class EveryRing {
    private final Market market;
    private final int cap;
    private final Offer root;

    boolean valid;
    boolean validButForMinimums;

    /** The highest product of rates, or -1 if there is no ring. */
    double bestProduct = -1;

    EveryRing(Market market, int cap, Offer root) {
        this.market = market;
        this.cap = cap;
        this.root = root;
        extend(root, List.of());
    }

    /** Whether one unit could pass by the line, minimums and rates aside. */
    static boolean moves(Market market, Offer offer, Line line) {
        if (line instanceof Give give) {
            boolean held = market.holdings() == null
                    || Asset.isRelay(give.asset())
                    || market.holdings()
                                    .getOrDefault(new Holding(offer.owner(), give.asset()), BigInteger.ZERO)
                                    .signum()
                            > 0;
            return held
                    && give.max().signum() > 0
                    && (offer.maxWorth() == null || offer.maxWorth().compareTo(give.worth()) >= 0);
        }
        return line.max() == null || line.max().signum() > 0;
    }

    private void extend(Offer giver, List<Leg> chain) {
        for (Give give : giver.gives()) {
            for (Offer taker : market.offers()) {
                Want want = taker.want(give.asset());
                boolean linked = Asset.isRelay(give.asset())
                        ? giver.owner().equals(taker.owner())
                        : !giver.owner().equals(taker.owner())
                                && giver.dealsWith(taker.owner())
                                && taker.dealsWith(giver.owner());
                if (want == null || !linked || !moves(market, giver, give) || !moves(market, taker, want)) {
                    continue;
                }
                List<Leg> longer = new ArrayList<>(chain);
                longer.add(new Leg(giver.id(), taker.id(), give.asset(), give.max()));
                if (taker.equals(root)) {
                    judge(longer);
                } else if (chain.stream().noneMatch(leg -> leg.from().equals(taker.id()))) {
                    extend(taker, longer);
                }
            }
        }
    }

    private void judge(List<Leg> ring) {
        long locked = ring.stream().filter(leg -> !leg.isRelay()).count();
        if (locked < 2 || (cap != Options.NO_CAP && locked > cap)) {
            return;
        }
        double product = 1;
        for (Leg leg : ring) {
            product *= market.want(leg).worth().doubleValue()
                    / market.give(leg).worth().doubleValue();
        }
        bestProduct = Math.max(bestProduct, product);
        if (product > 0.999 && !valid) {
            valid = fits(market, ring, 0);
            validButForMinimums = validButForMinimums || fits(withoutMinimums(), ring, 0);
        }
    }

    private boolean fits(Market rules, List<Leg> ring, int fixed) {
        if (fixed == ring.size()) {
            return Matching.check(rules, List.of(new Swap(root.id(), ring)), cap) instanceof Verdict.Valid;
        }
        Leg leg = ring.get(fixed);
        for (int amount = 1; amount <= leg.amount().intValue(); amount++) {
            List<Leg> tried = new ArrayList<>(ring);
            tried.set(fixed, new Leg(leg.from(), leg.to(), leg.asset(), BigInteger.valueOf(amount)));
            if (fits(rules, tried, fixed + 1)) {
                return true;
            }
        }
        return false;
    }

    private Market withoutMinimums() {
        List<Offer> offers = market.offers().stream()
                .map(offer -> new Offer(
                        offer.id(),
                        offer.owner(),
                        offer.gives().stream()
                                .map(give -> Give.of(give.asset(), give.max(), give.worth()))
                                .toList(),
                        offer.wants().stream()
                                .map(want -> new Want(
                                        want.asset(), BigInteger.ZERO, want.max(), want.worth(), want.weight(), 0))
                                .toList(),
                        offer.maxWorth(),
                        BigDecimal.ZERO,
                        offer.counterparties(),
                        0))
                .toList();
        return new Market(market.assets(), offers, market.holdings());
    }
}
