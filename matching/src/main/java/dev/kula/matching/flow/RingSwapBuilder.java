package dev.kula.matching.flow;

import dev.kula.matching.Leg;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import dev.kula.matching.search.IntList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns closed walks over links into swaps. */
final class RingSwapBuilder {
    private final FlowMarket book;
    private final FlowLinks links;
    private final String[] id;
    private final List<Swap> swaps = new ArrayList<>();

    /** The give lines of the walk so far. Each pays the offer of the next. */
    private final IntList walk = new IntList();

    private final int[] path;

    /** By offer: one more than its place in the path, or 0. */
    private final int[] place;

    RingSwapBuilder(FlowNetwork network) {
        book = network.book;
        links = network.links;
        id = book.market.offers().stream().map(Offer::id).toArray(String[]::new);
        path = new int[book.offers];
        place = new int[book.offers];
    }

    void follow(int link) {
        if (links.source(link) >= 0) {
            walk.add(links.source(link));
        }
    }

    /** Ends the walk. One that meets an offer twice is cut there, since a ring's every cycle must pass its leader. */
    void close(BigInteger amount) {
        int depth = 0;
        for (int at = 0; at < walk.size(); at++) {
            int offer = book.gives.offer[walk.get(at)];
            if (place[offer] > 0) {
                int from = place[offer] - 1;
                add(from, depth, amount);
                depth = from;
            }
            path[depth++] = walk.get(at);
            place[offer] = depth;
        }
        add(0, depth, amount);
        walk.clear();
    }

    List<Swap> shortestFirst() {
        int[] lengths = swaps.stream().mapToInt(swap -> swap.legs().size()).toArray();
        return Arrays.stream(new IntGroups(book.offers + 1, lengths).members)
                .mapToObj(swaps::get)
                .toList();
    }

    /** The leader is the first offer that gives more than a relay. A ring of relays alone is no swap. */
    private void add(int from, int to, BigInteger amount) {
        int leader = -1;
        for (int at = from; at < to; at++) {
            place[book.gives.offer[path[at]]] = 0;
            if (!book.isRelay[book.gives.asset[path[at]]] && (leader < 0 || path[at] < path[leader])) {
                leader = at;
            }
        }
        if (leader < 0) {
            return;
        }
        Leg[] legs = new Leg[to - from];
        for (int nth = 0, at = leader; nth < legs.length; nth++) {
            int give = path[at];
            at = at + 1 == to ? from : at + 1;
            String taker = id[book.gives.offer[path[at]]];
            legs[nth] = new Leg(id[book.gives.offer[give]], taker, book.assetName[book.gives.asset[give]], amount);
        }
        swaps.add(new Swap(legs[0].from(), List.of(legs)));
    }
}
