package dev.kula.matching.items;

import dev.kula.matching.Leg;
import dev.kula.matching.Swap;
import dev.kula.matching.graph.IntList;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A market of single items, cut down to what lies on a ring within the cap. A ring uses up resources: its nodes, which
 * are numbered first, and the relays of its arcs.
 */
final class ItemMarket {
    private static final int MOST_NODES = 8192;
    private static final int MOST_VALUE_BITS = 36;
    private static final int[] NO_RELAYS = {};

    final int cap;
    final WantGraph graph;
    final int[] tail;
    final int[][] relays;
    /** Each arc's value, as a whole number of {@link #unit}. */
    final long[] value;
    /** What decides between results of equal value: cost first, then priority. An owner trading counts 1. */
    final double[] merit;

    final int[] owner;
    final int owners;

    int resources;
    BigDecimal unit = BigDecimal.ONE;
    byte[][] distanceTo = {};

    private final ItemLinks links;
    private final int[] itemOf;
    private final int[] linkOf;

    private ItemMarket(ItemLinks links, int cap, IntList items, IntList kept, WantGraph graph) {
        this.links = links;
        this.cap = Math.min(cap, graph.nodes());
        this.graph = graph;
        itemOf = items.toArray();
        linkOf = kept.toArray();
        tail = new int[graph.arcs()];
        relays = new int[graph.arcs()][];
        value = new long[graph.arcs()];
        merit = new double[graph.arcs()];
        owner = new int[graph.nodes()];
        owners = links.index.owners();
        resources = graph.nodes();
    }

    /** Empty if the market is too large for a table of distances. */
    static Optional<ItemMarket> of(MarketIndex index, int cap) {
        return ItemLinks.of(index)
                .map(links -> pruned(links, cap))
                .filter(pruned -> pruned.graph.nodes() <= MOST_NODES && pruned.fill());
    }

    /** Keeps the links that lie on a short enough ring, each node's in order of how many others want the item. */
    private static ItemMarket pruned(ItemLinks links, int cap) {
        WantGraph whole = links.graph();
        ReachabilitySets reach = ReachabilitySets.within(whole, cap - 1);
        IntList items = new IntList();
        IntList kept = new IntList();
        IntList start = new IntList();
        int[] nodeOf = new int[whole.nodes()];
        start.add(0);
        int[] takers = new int[whole.nodes()];
        for (int giver : whole.head()) {
            takers[giver]++;
        }
        for (int item = 0; item < whole.nodes(); item++) {
            int count = 0;
            long[] order = new long[whole.start()[item + 1] - whole.start()[item]];
            for (int link = whole.start()[item]; link < whole.start()[item + 1]; link++) {
                if (reach.leads(whole.head()[link], item)) {
                    order[count++] = (long) takers[whole.head()[link]] << 32 | link;
                }
            }
            Arrays.sort(order, 0, count);
            for (int index = 0; index < count; index++) {
                kept.add((int) order[index]);
            }
            if (kept.size() > start.get(items.size())) {
                nodeOf[item] = items.size();
                items.add(item);
                start.add(kept.size());
            }
        }
        int[] head = new int[kept.size()];
        Arrays.setAll(head, arc -> nodeOf[whole.head()[kept.get(arc)]]);
        return new ItemMarket(links, cap, items, kept, new WantGraph(start.toArray(), head));
    }

    private boolean fill() {
        MarketIndex index = links.index;
        IntUnaryOperator rank = index.priorityRanks();
        int levels = IntStream.range(0, index.offers()).map(rank).max().orElse(0) + 1;
        double priorityStep = graph.nodes() + 1.0;
        double costStep = levels == 1 ? priorityStep : priorityStep * priorityStep * levels;
        int[] resourceOf = new int[index.offers()];
        for (int node = 0; node < graph.nodes(); node++) {
            int offer = links.items.get(itemOf[node]);
            owner[node] = index.owner(offer);
            for (int arc = graph.start()[node]; arc < graph.start()[node + 1]; arc++) {
                tail[arc] = node;
                relays[arc] = relaysOf(links.route.get(linkOf[arc]), resourceOf);
                merit[arc] = rank.applyAsInt(offer) * priorityStep - links.cost(linkOf[arc]) * costStep;
            }
        }
        distanceTo = ReachabilitySets.distancesTo(graph, cap - 1);
        return fillValues();
    }

    private int[] relaysOf(int route, int[] resourceOf) {
        if (route == ItemLinks.NO_ROUTE) {
            return NO_RELAYS;
        }
        int relay = links.routeRelay.get(route);
        if (resourceOf[relay] == 0) {
            resourceOf[relay] = resources++;
        }
        int[] before = relaysOf(links.routeBefore.get(route), resourceOf);
        int[] all = Arrays.copyOf(before, before.length + 1);
        all[before.length] = resourceOf[relay];
        return all;
    }

    private boolean fillValues() {
        BigDecimal[] exact = new BigDecimal[graph.arcs()];
        Arrays.setAll(exact, arc -> links.index.unitValue(links.want.get(linkOf[arc])));
        Map<BigDecimal, Long> units = new HashMap<>();
        for (BigDecimal each : exact) {
            units.put(each, 0L);
        }
        int scale = units.keySet().stream().mapToInt(BigDecimal::scale).max().orElse(0);
        BigInteger divisor = units.keySet().stream()
                .map(each -> each.movePointRight(scale).toBigIntegerExact())
                .reduce(BigInteger.ZERO, BigInteger::gcd);
        unit = new BigDecimal(divisor.max(BigInteger.ONE), scale);
        if (units.keySet().stream()
                .anyMatch(each -> each.divide(unit).toBigIntegerExact().bitLength() > MOST_VALUE_BITS)) {
            return false;
        }
        units.replaceAll((each, zero) -> each.divide(unit).longValueExact());
        Arrays.setAll(value, arc -> units.getOrDefault(exact[arc], 0L));
        return true;
    }

    /** No packing is worth more than every item going to whoever values it most. */
    long plainBound() {
        long[] most = new long[graph.nodes()];
        for (int arc = 0; arc < graph.arcs(); arc++) {
            most[graph.head()[arc]] = Math.max(most[graph.head()[arc]], value[arc]);
        }
        return Arrays.stream(most).sum();
    }

    Map<String, Integer> nodesByOffer() {
        return IntStream.range(0, graph.nodes())
                .boxed()
                .collect(Collectors.toMap(
                        node -> links.index.offer(links.items.get(itemOf[node])).id(), node -> node));
    }

    /** The rings of a packing, given as each node's arc or -1. */
    List<Swap> swaps(int[] arcOf) {
        List<Swap> swaps = new ArrayList<>();
        boolean[] done = new boolean[graph.nodes()];
        for (int root = 0; root < graph.nodes(); root++) {
            List<Leg> legs = new ArrayList<>();
            for (int node = root; arcOf[node] >= 0 && !done[node]; node = graph.head()[arcOf[node]]) {
                done[node] = true;
                legs.addAll(0, links.legs(linkOf[arcOf[node]]));
            }
            if (!legs.isEmpty()) {
                swaps.add(new Swap(legs.getFirst().from(), legs));
            }
        }
        return swaps;
    }
}
