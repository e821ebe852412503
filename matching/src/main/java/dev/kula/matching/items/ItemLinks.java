package dev.kula.matching.items;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import dev.kula.matching.search.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Every way in which one item's offer can be paid with another item: directly, or through its owner's relays. Relays
 * are folded into the links, so that a ring's length is its number of links.
 */
final class ItemLinks {
    static final int NO_ROUTE = -1;
    private static final int MOST_ITEMS = 20_000;
    private static final int MOST_STEPS = 4_000_000;

    /** The offers that give a real item; a graph's nodes are their places here. */
    final List<Offer> items = new ArrayList<>();
    /** The offers that give a relay. */
    final List<Offer> relays = new ArrayList<>();
    /** A route is a chain of relay offers, held as its last and the route before that. */
    final IntList routeRelay = new IntList();

    final IntList routeBefore = new IntList();
    final List<Want> routeWant = new ArrayList<>();
    final IntList giver = new IntList();
    final IntList route = new IntList();
    final List<Want> want = new ArrayList<>();
    final IntList firstOfTaker = new IntList();

    /** Holds an item's place, or the complement of a relay's. */
    private final Map<String, IntList> giversOf = new HashMap<>();

    private int steps;

    private ItemLinks() {}

    /** Empty unless each offer that can trade gives exactly one unit for one, from a stock of its own. */
    static Optional<ItemLinks> of(Market market) {
        ItemLinks links = new ItemLinks();
        Map<Holding, BigInteger> holdings = market.holdings();
        Map<Holding, Integer> drawn = new HashMap<>();
        for (Offer offer : market.offers()) {
            if (offer.gives().isEmpty() || offer.wants().isEmpty()) {
                continue;
            }
            if (!isOneForOne(offer)) {
                return Optional.empty();
            }
            String asset = offer.gives().getFirst().asset();
            if (holdings != null && !Asset.isRelay(asset)) {
                Holding stock = new Holding(offer.owner(), asset);
                BigInteger held = holdings.getOrDefault(stock, BigInteger.ZERO);
                if (held.signum() == 0) {
                    continue;
                }
                if (held.compareTo(BigInteger.valueOf(drawn.merge(stock, 1, Integer::sum))) < 0) {
                    return Optional.empty();
                }
            }
            links.add(offer, asset);
        }
        return links.items.size() <= MOST_ITEMS && links.link() ? Optional.of(links) : Optional.empty();
    }

    private static boolean isOneForOne(Offer offer) {
        Give give = offer.gives().getFirst();
        BigDecimal worth = give.worth();
        BigDecimal most = offer.maxWorth();
        if (offer.gives().size() > 1
                || !give.max().equals(BigInteger.ONE)
                || !movesOne(give)
                || worth.signum() <= 0
                || offer.minWorth().compareTo(worth) > 0
                || (most != null && most.compareTo(worth) < 0)) {
            return false;
        }
        for (Want wanted : offer.wants()) {
            if (wanted.worth().compareTo(worth) != 0 || !movesOne(wanted)) {
                return false;
            }
        }
        return true;
    }

    private static boolean movesOne(Line line) {
        BigInteger max = line.max();
        return line.min().bitLength() <= 1 && (max == null || max.signum() > 0);
    }

    private void add(Offer offer, String asset) {
        List<Offer> kind = Asset.isRelay(asset) ? relays : items;
        giversOf.computeIfAbsent(asset, unseen -> new IntList()).add(Asset.isRelay(asset) ? ~kind.size() : kind.size());
        kind.add(offer);
    }

    private boolean link() {
        for (Offer item : items) {
            firstOfTaker.add(giver.size());
            follow(item, NO_ROUTE);
        }
        firstOfTaker.add(giver.size());
        return steps <= MOST_STEPS;
    }

    private void follow(Offer taker, int through) {
        for (Want wanted : taker.wants()) {
            IntList givers = giversOf.get(wanted.asset());
            for (int index = 0; givers != null && index < givers.size() && ++steps <= MOST_STEPS; index++) {
                int place = givers.get(index);
                Offer other = place < 0 ? relays.get(~place) : items.get(place);
                boolean sameOwner = other.owner().equals(taker.owner());
                if (place >= 0 && !sameOwner && taker.dealsWith(other.owner()) && other.dealsWith(taker.owner())) {
                    giver.add(place);
                    route.add(through);
                    want.add(wanted);
                } else if (place < 0 && sameOwner && mayExtend(through, ~place)) {
                    routeRelay.add(~place);
                    routeBefore.add(through);
                    routeWant.add(wanted);
                    follow(other, routeRelay.size() - 1);
                }
            }
        }
    }

    /** A route visits a relay once. One longer than any real list's counts as too much work, and so spares the stack. */
    private boolean mayExtend(int through, int relay) {
        int length = 0;
        for (int step = through; step != NO_ROUTE; step = routeBefore.get(step), length++) {
            if (routeRelay.get(step) == relay) {
                return false;
            }
        }
        steps += length > 200 ? MOST_STEPS : 0;
        return steps <= MOST_STEPS;
    }

    WantGraph graph() {
        return new WantGraph(firstOfTaker.toArray(), giver.toArray());
    }

    long cost(int link) {
        long cost = want.get(link).cost();
        for (int step = route.get(link); step != NO_ROUTE; step = routeBefore.get(step)) {
            cost += routeWant.get(step).cost();
        }
        return cost;
    }

    /** The link's legs in the order in which things move: the item, then each relay on to the taker. */
    List<Leg> legs(int taker, int link) {
        List<Leg> legs = new ArrayList<>();
        Offer from = items.get(giver.get(link));
        for (int step = route.get(link); step != NO_ROUTE; step = routeBefore.get(step)) {
            Offer relay = relays.get(routeRelay.get(step));
            legs.add(leg(from, relay));
            from = relay;
        }
        legs.add(leg(from, items.get(taker)));
        return legs;
    }

    private static Leg leg(Offer from, Offer to) {
        return new Leg(from.id(), to.id(), from.gives().getFirst().asset(), BigInteger.ONE);
    }
}
