package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The rules of a market. It shares no code with the solvers, so that it cannot share their mistakes. */
final class SwapChecker {
    private final MovedTotals totals;
    private final int maxLegs;

    /** Enters the legs that it checks in the totals, which start empty. */
    SwapChecker(MovedTotals totals, int maxLegs) {
        this.totals = totals;
        this.maxLegs = maxLegs;
    }

    Verdict check(List<Swap> swaps) {
        try {
            int number = 0;
            for (Swap swap : swaps) {
                checkSwap(swap, number++);
            }
            totals.accounts().forEach(SwapChecker::checkMaximums);
            checkHoldings();
            return new Verdict.Valid();
        } catch (BrokenRule broken) {
            return broken.verdict;
        }
    }

    /** A leg, with the accounts and lines at its ends. */
    private record Entry(OfferTotals giver, Line give, OfferTotals taker, Line want, BigInteger amount) {}

    private void checkSwap(Swap swap, int number) {
        Entry[] entries = new Entry[swap.legs().size()];
        int locked = 0;
        boolean ring = true;
        for (int at = 0; at < entries.length; at++) {
            Leg leg = swap.legs().get(at);
            entries[at] = enter(leg);
            locked += leg.isRelay() ? 0 : 1;
            ring &= entries[at].giver.joins(number) && (at == 0 || entries[at - 1].taker.equals(entries[at].giver));
        }
        require(locked >= 2, "the swap led by %s has fewer than two legs", swap.leader());
        if (maxLegs != Options.NO_CAP && locked > maxLegs) {
            throw new BrokenRule("a swap has %s legs, over the cap of %s", locked, maxLegs);
        }
        OfferTotals first = entries[0].giver;
        if (ring
                && entries[entries.length - 1].taker.equals(first)
                && first.offer.id().equals(swap.leader())) {
            checkRing(entries);
        } else {
            checkAnyShape(swap, entries);
        }
    }

    /** A ring is its only cycle, and each of its offers has one leg in and one out, so nothing needs adding up. */
    private static void checkRing(Entry[] entries) {
        Entry in = entries[entries.length - 1];
        for (Entry out : entries) {
            Offer offer = out.giver.offer;
            checkMinimum(offer, in.want, in.amount);
            checkMinimum(offer, out.give, out.amount);
            checkWorth(offer, worth(out.give, out.amount), worth(in.want, in.amount));
            in = out;
        }
    }

    private record OfferLine(OfferTotals account, Line line) {}

    private static void checkAnyShape(Swap swap, Entry[] entries) {
        Map<OfferLine, BigInteger> moved = new LinkedHashMap<>();
        Map<OfferTotals, BigDecimal> given = new LinkedHashMap<>();
        Map<OfferTotals, BigDecimal> received = new LinkedHashMap<>();
        for (Entry entry : entries) {
            moved.merge(new OfferLine(entry.giver, entry.give), entry.amount, BigInteger::add);
            moved.merge(new OfferLine(entry.taker, entry.want), entry.amount, BigInteger::add);
            given.merge(entry.giver, worth(entry.give, entry.amount), BigDecimal::add);
            received.merge(entry.taker, worth(entry.want, entry.amount), BigDecimal::add);
        }
        moved.forEach((of, amount) -> checkMinimum(of.account.offer, of.line, amount));
        require(given.keySet().equals(received.keySet()), "an offer only gives or only receives", swap);
        given.forEach(
                (account, worth) -> checkWorth(account.offer, worth, received.getOrDefault(account, BigDecimal.ZERO)));
        boolean led =
                given.keySet().stream().anyMatch(account -> account.offer.id().equals(swap.leader()));
        require(led, "leader %s is no offer of its swap", swap.leader());
        require(LeaderCycleCheck.allPassThroughLeader(swap), "a cycle misses its swap's leader %s", swap.leader());
    }

    private Entry enter(Leg leg) {
        OfferTotals giver = totals.account(leg.from());
        OfferTotals taker = totals.account(leg.to());
        if (giver == null || taker == null) {
            throw new BrokenRule("an unknown offer is in %s", leg);
        }
        int give = giver.giving(leg.asset());
        int want = taker.wanting(leg.asset());
        require(give >= 0, "offer %s does not give %s", leg.from(), leg.asset());
        require(want >= 0, "offer %s does not want %s", leg.to(), leg.asset());
        require(leg.amount().signum() > 0, "nothing moves in %s", leg);
        checkOwners(leg, giver.offer, taker.offer);
        giver.add(give, leg.amount());
        taker.add(want, leg.amount());
        return new Entry(giver, giver.line(give), taker, taker.line(want), leg.amount());
    }

    private static void checkOwners(Leg leg, Offer giver, Offer taker) {
        if (leg.isRelay()) {
            require(giver.owner().equals(taker.owner()), "a relay leaves its owner in %s", leg);
        } else {
            require(!giver.owner().equals(taker.owner()), "an owner trades with itself in %s", leg);
            require(giver.dealsWith(taker.owner()) && taker.dealsWith(giver.owner()), "not counterparties: %s", leg);
        }
    }

    private static void checkMinimum(Offer offer, Line line, BigInteger amount) {
        require(amount.compareTo(line.min()) >= 0, "offer %s is below its min of %s", offer.id(), line.asset());
    }

    private static void checkWorth(Offer offer, BigDecimal given, BigDecimal received) {
        require(received.compareTo(given) >= 0, "offer %s gives more worth than it receives", offer.id());
        require(given.compareTo(offer.minWorth()) >= 0, "offer %s is below its minWorth", offer.id());
    }

    private static void checkMaximums(OfferTotals account) {
        Offer offer = account.offer;
        BigDecimal given = BigDecimal.ZERO;
        for (int number = 0; number < account.lines(); number++) {
            BigInteger moved = account.moved(number);
            if (moved.signum() > 0) {
                Line line = account.line(number);
                BigInteger max = line.max();
                require(
                        max == null || moved.compareTo(max) <= 0,
                        "offer %s is above its max of %s",
                        offer.id(),
                        line.asset());
                given = line instanceof Give ? given.add(worth(line, moved)) : given;
            }
        }
        BigDecimal maxWorth = offer.maxWorth();
        require(maxWorth == null || given.compareTo(maxWorth) <= 0, "offer %s is above its maxWorth", offer.id());
    }

    private void checkHoldings() {
        Map<Holding, BigInteger> holdings = totals.market.holdings();
        if (holdings == null) {
            return;
        }
        Map<Holding, BigInteger> spent = new LinkedHashMap<>();
        for (OfferTotals account : totals.accounts()) {
            for (int give = 0; give < account.offer.gives().size(); give++) {
                String asset = account.line(give).asset();
                if (!Asset.isRelay(asset) && account.moved(give).signum() > 0) {
                    spent.merge(new Holding(account.offer.owner(), asset), account.moved(give), BigInteger::add);
                }
            }
        }
        spent.forEach((holding, amount) -> require(
                amount.compareTo(holdings.getOrDefault(holding, BigInteger.ZERO)) <= 0,
                "%s gives more than it holds of %s",
                holding.owner(),
                holding.asset()));
    }

    private static BigDecimal worth(Line line, BigInteger amount) {
        return line.worth().multiply(new BigDecimal(amount));
    }

    private static void require(boolean holds, String reason, Object... subjects) {
        if (!holds) {
            throw new BrokenRule(reason, subjects);
        }
    }

    private static final class BrokenRule extends RuntimeException {
        final Verdict.Broken verdict;

        @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency to the library.
        BrokenRule(String reason, Object... subjects) {
            verdict = new Verdict.Broken(reason.formatted(subjects));
        }
    }
}
