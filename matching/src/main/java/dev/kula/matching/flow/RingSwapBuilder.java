package dev.kula.matching.flow;

import dev.kula.matching.Leg;
import dev.kula.matching.Swap;
import dev.kula.matching.graph.IntGroups;
import dev.kula.matching.graph.IntList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Turns closed walks over links into swaps. */
final class RingSwapBuilder {
    private final FlowMarket market;
    private final FlowLinks links;
    private final String[] id;
    private final List<Swap> swaps = new ArrayList<>();

    /** The give lines of the walk so far. Each pays the offer of the next. */
    private final IntList walk = new IntList();

    private final int[] path;

    /** By offer: one more than its place in the path, or 0. */
    private final int[] place;

    RingSwapBuilder(FlowNetwork network) {
        market = network.market;
        links = network.links;
        id = IntStream.range(0, market.index.offers())
                .mapToObj(offer -> market.index.offer(offer).id())
                .toArray(String[]::new);
        path = new int[market.index.offers()];
        place = new int[market.index.offers()];
    }

    void follow(int link) {
        if (links.source(link) >= 0) {
            walk.add(links.source(link));
        }
    }

    /** Ends the walk. A walk that meets an offer twice is cut there into two rings, since every cycle of a swap must pass its leader. */
    void close(BigInteger amount) {
        int depth = 0;
        for (int at = 0; at < walk.size(); at++) {
            int offer = market.index.offerOf(walk.get(at));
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
        return Arrays.stream(new IntGroups(market.index.offers() + 1, lengths).members)
                .mapToObj(swaps::get)
                .toList();
    }

    /** The leader is the first offer that gives more than a relay. A ring of relays alone is no swap. */
    private void add(int from, int to, BigInteger amount) {
        int leader = -1;
        for (int at = from; at < to; at++) {
            place[market.index.offerOf(path[at])] = 0;
            if (!market.givesRelay(path[at]) && (leader < 0 || path[at] < path[leader])) {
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
            String taker = id[market.index.offerOf(path[at])];
            legs[nth] = new Leg(
                    id[market.index.offerOf(give)],
                    taker,
                    market.index.line(give).asset(),
                    amount);
        }
        swaps.add(new Swap(legs[0].from(), List.of(legs)));
    }
}
