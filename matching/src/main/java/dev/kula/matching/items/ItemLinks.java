package dev.kula.matching.items;

import dev.kula.matching.Leg;
import dev.kula.matching.graph.IntList;
import dev.kula.matching.index.MarketIndex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Every way in which one item's offer can be paid with another item: directly, or through its owner's relays. Relays
 * are folded into the links, so that a ring's length is its number of links.
 */
final class ItemLinks {
    static final int NO_ROUTE = -1;

    private static final int MOST_ITEMS = 20_000;
    private static final int MOST_STEPS = 4_000_000;
    /** No real list chains this many relays. A longer route counts as too much work, which spares the stack. */
    private static final int LONGEST_ROUTE = 200;

    final MarketIndex index;
    /** The offers that give a real item; a graph's nodes are their places here. */
    final IntList items = new IntList();
    /** A route is a chain of relay offers. It is held as its last offer, the want that leads there, and the route before. */
    final IntList routeRelay = new IntList();

    final IntList routeBefore = new IntList();
    private final IntList routeWant = new IntList();
    /** By link: its route, and the want that takes the item. */
    final IntList route = new IntList();

    final IntList want = new IntList();
    private final IntList giver = new IntList();
    private final IntList firstOfTaker = new IntList();
    private final int[] placeOf;
    private int steps;

    private ItemLinks(MarketIndex index) {
        this.index = index;
        placeOf = new int[index.offers()];
        for (int offer = 0; offer < index.offers(); offer++) {
            if (!index.isRelay(index.hubOf(index.firstLine(offer)))) {
                placeOf[offer] = items.size();
                items.add(offer);
            }
        }
    }

    /** Empty if there are too many items or links. */
    static Optional<ItemLinks> of(MarketIndex index) {
        ItemLinks links = new ItemLinks(index);
        return links.items.size() <= MOST_ITEMS && links.link() ? Optional.of(links) : Optional.empty();
    }

    private boolean link() {
        for (int item = 0; item < items.size(); item++) {
            firstOfTaker.add(giver.size());
            follow(items.get(item), NO_ROUTE);
        }
        firstOfTaker.add(giver.size());
        return steps <= MOST_STEPS;
    }

    private void follow(int taker, int through) {
        for (int wanted = index.firstWant(taker); wanted < index.endLine(taker); wanted++) {
            int hub = index.hubOf(wanted);
            int[] gives = index.candidates(wanted);
            for (int at = 0; at < gives.length && ++steps <= MOST_STEPS; at++) {
                int other = index.offerOf(gives[at]);
                if (!index.isRelay(hub) && index.mayTrade(other, taker, hub)) {
                    giver.add(placeOf[other]);
                    route.add(through);
                    want.add(wanted);
                } else if (index.isRelay(hub) && mayExtend(through, other)) {
                    routeRelay.add(other);
                    routeBefore.add(through);
                    routeWant.add(wanted);
                    follow(other, routeRelay.size() - 1);
                }
            }
        }
    }

    /** A route visits a relay only once. */
    private boolean mayExtend(int through, int relay) {
        int length = 0;
        for (int step = through; step != NO_ROUTE; step = routeBefore.get(step), length++) {
            if (routeRelay.get(step) == relay) {
                return false;
            }
        }
        steps += length > LONGEST_ROUTE ? MOST_STEPS : 0;
        return steps <= MOST_STEPS;
    }

    WantGraph graph() {
        return new WantGraph(firstOfTaker.toArray(), giver.toArray());
    }

    long cost(int link) {
        long cost = index.want(want.get(link)).cost();
        for (int step = route.get(link); step != NO_ROUTE; step = routeBefore.get(step)) {
            cost += index.want(routeWant.get(step)).cost();
        }
        return cost;
    }

    /** The link's legs in the order in which things move: the item, then each relay on to the taker. */
    List<Leg> legs(int link) {
        List<Leg> legs = new ArrayList<>();
        legs.add(index.leg(index.firstLine(items.get(giver.get(link))), want.get(link), BigInteger.ONE));
        for (int step = route.get(link); step != NO_ROUTE; step = routeBefore.get(step)) {
            legs.add(index.leg(index.firstLine(routeRelay.get(step)), routeWant.get(step), BigInteger.ONE));
        }
        return legs;
    }
}
