package dev.kula.matching.flow;

import dev.kula.matching.graph.IntGroups;
import dev.kula.matching.graph.IntList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The links that carry flow, as a graph of offers and junctions. Its arcs are called strands. An offer that deals only through junctions gets no node: each link into it is paired with a link out of it in one strand, which leaves far less to search. */
final class FlowSupportGraph {
    static final int NO_LINK = -1;

    final int nodes;
    final IntList tail = new IntList();
    final IntList head = new IntList();
    final IntList firstLink = new IntList();
    final IntList secondLink = new IntList();
    final List<BigInteger> amount = new ArrayList<>();

    private final FlowMarket market;
    private final FlowLinks links;
    private final int[] nodeOf;

    FlowSupportGraph(FlowNetwork network, int[] used, MinCostFlow flows) {
        market = network.market;
        links = network.links;
        nodeOf = new int[market.index.offers()];
        Arrays.fill(nodeOf, -1);
        int count = links.junctions();
        for (int link : used) {
            if (links.source(link) >= 0 && links.sink(link) >= 0) {
                int giver = market.index.offerOf(links.source(link));
                int taker = market.index.offerOf(links.sink(link));
                nodeOf[giver] = nodeOf[giver] < 0 ? count++ : nodeOf[giver];
                nodeOf[taker] = nodeOf[taker] < 0 ? count++ : nodeOf[taker];
            }
        }
        nodes = count;
        int[] giver = new int[used.length];
        int[] taker = new int[used.length];
        for (int at = 0; at < used.length; at++) {
            int link = used[at];
            giver[at] = from(link) < 0 ? market.index.offerOf(links.source(link)) : -1;
            taker[at] = to(link) < 0 ? market.index.offerOf(links.sink(link)) : -1;
            if (giver[at] < 0 && taker[at] < 0) {
                add(link, NO_LINK, flows.onLink().apply(link));
            }
        }
        pair(
                used,
                new IntGroups(market.index.offers(), taker).members,
                new IntGroups(market.index.offers(), giver).members,
                flows);
    }

    /** Both lists are in the order of offers, and every offer is in balance, so they keep in step. */
    private void pair(int[] used, int[] received, int[] given, MinCostFlow flows) {
        int next = 0;
        BigInteger toGive = BigInteger.ZERO;
        for (int at : received) {
            BigInteger left = flows.onLink().apply(used[at]);
            while (left.signum() > 0) {
                if (toGive.signum() == 0) {
                    toGive = flows.onLink().apply(used[given[next++]]);
                }
                BigInteger paired = left.min(toGive);
                add(used[at], used[given[next - 1]], paired);
                left = left.subtract(paired);
                toGive = toGive.subtract(paired);
            }
        }
    }

    private void add(int first, int second, BigInteger flow) {
        tail.add(from(first));
        head.add(to(second == NO_LINK ? first : second));
        firstLink.add(first);
        secondLink.add(second);
        amount.add(flow);
    }

    private int from(int link) {
        int source = links.source(link);
        return source < 0 ? ~source : nodeOf[market.index.offerOf(source)];
    }

    private int to(int link) {
        int sink = links.sink(link);
        return sink < 0 ? ~sink : nodeOf[market.index.offerOf(sink)];
    }
}
