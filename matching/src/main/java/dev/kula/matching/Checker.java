package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The rules of a market. It shares no code with the solvers, so that it cannot share their mistakes. */
final class Checker {
    private final Market market;
    private final int maxLegs;

    Checker(Market market, int maxLegs) {
        this.market = market;
        this.maxLegs = maxLegs;
    }

    Verdict check(List<Swap> swaps) {
        try {
            swaps.forEach(this::checkSwap);
            checkTotals(swaps.stream().flatMap(swap -> swap.legs().stream()).toList());
            return new Verdict.Valid();
        } catch (BrokenRule broken) {
            return broken.verdict;
        }
    }

    private void checkSwap(Swap swap) {
        swap.legs().forEach(this::checkLeg);
        int legs = swap.lockedLegs().size();
        require(legs >= 2, "the swap led by", swap.leader(), "has fewer than two legs");
        require(maxLegs == Options.NO_CAP || legs <= maxLegs, "a swap has", legs, "legs, over the cap of", maxLegs);

        Tally tally = tally(swap.legs());
        tally.moved.forEach((of, amount) -> require(
                amount.compareTo(of.line.min()) >= 0, "offer", of.offer, "is below its min of", of.line.asset()));
        require(tally.given.keySet().equals(tally.received.keySet()), "an offer only gives or only receives");
        tally.given.forEach((offer, worth) -> {
            BigDecimal received = tally.received.getOrDefault(offer, BigDecimal.ZERO);
            require(received.compareTo(worth) >= 0, "offer", offer, "gives more worth than it receives");
            require(worth.compareTo(market.offer(offer).minWorth()) >= 0, "offer", offer, "is below its minWorth");
        });
        require(tally.given.containsKey(swap.leader()), "leader", swap.leader(), "is no offer of its swap");
        require(Cycles.allPassThroughLeader(swap), "a cycle misses its swap's leader", swap.leader());
    }

    private void checkLeg(Leg leg) {
        require(market.hasOffer(leg.from()) && market.hasOffer(leg.to()), "an unknown offer is in", leg);
        Offer giver = market.offer(leg.from());
        Offer taker = market.offer(leg.to());
        require(giver.give(leg.asset()) != null, "offer", leg.from(), "does not give", leg.asset());
        require(taker.want(leg.asset()) != null, "offer", leg.to(), "does not want", leg.asset());
        require(leg.amount().signum() > 0, "nothing moves in", leg);
        if (leg.isRelay()) {
            require(giver.owner().equals(taker.owner()), "a relay leaves its owner in", leg);
        } else {
            require(!giver.owner().equals(taker.owner()), "an owner trades with itself in", leg);
            require(giver.dealsWith(taker.owner()) && taker.dealsWith(giver.owner()), "not counterparties:", leg);
        }
    }

    private void checkTotals(List<Leg> legs) {
        Tally tally = tally(legs);
        tally.moved.forEach((of, amount) -> {
            BigInteger max = of.line.max();
            require(
                    max == null || amount.compareTo(max) <= 0,
                    "offer",
                    of.offer,
                    "is above its max of",
                    of.line.asset());
        });
        tally.given.forEach((offer, worth) -> {
            BigDecimal max = market.offer(offer).maxWorth();
            require(max == null || worth.compareTo(max) <= 0, "offer", offer, "is above its maxWorth");
        });
        Map<Holding, BigInteger> holdings = market.holdings();
        if (holdings != null) {
            tally.spent.forEach((holding, amount) -> require(
                    amount.compareTo(holdings.getOrDefault(holding, BigInteger.ZERO)) <= 0,
                    holding.owner(),
                    "gives more than it holds of",
                    holding.asset()));
        }
    }

    private Tally tally(List<Leg> legs) {
        Tally tally = new Tally();
        for (Leg leg : legs) {
            tally.add(leg.from(), market.give(leg), leg.amount());
            tally.add(leg.to(), market.want(leg), leg.amount());
            if (!leg.isRelay()) {
                Holding holding = new Holding(market.offer(leg.from()).owner(), leg.asset());
                tally.spent.merge(holding, leg.amount(), BigInteger::add);
            }
        }
        return tally;
    }

    private static void require(boolean holds, Object... reason) {
        if (!holds) {
            throw new BrokenRule(String.join(
                    " ", List.of(reason).stream().map(Object::toString).toList()));
        }
    }

    private record OfferLine(String offer, Line line) {}

    /** What some legs move: amounts by line and by holding, and worth by offer. */
    private static final class Tally {
        final Map<OfferLine, BigInteger> moved = new LinkedHashMap<>();
        final Map<Holding, BigInteger> spent = new LinkedHashMap<>();
        final Map<String, BigDecimal> given = new LinkedHashMap<>();
        final Map<String, BigDecimal> received = new LinkedHashMap<>();

        void add(String offer, Line line, BigInteger amount) {
            moved.merge(new OfferLine(offer, line), amount, BigInteger::add);
            BigDecimal worth = line.worth().multiply(new BigDecimal(amount));
            (line instanceof Give ? given : received).merge(offer, worth, BigDecimal::add);
        }
    }

    private static final class BrokenRule extends RuntimeException {
        final Verdict.Broken verdict;

        BrokenRule(String reason) {
            super(reason);
            verdict = new Verdict.Broken(reason);
        }
    }
}
