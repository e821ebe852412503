package dev.kula.matching.partition;

import dev.kula.matching.graph.IntList;
import dev.kula.matching.graph.StrongComponents;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Prunes a market and splits it into parts that share no offer, asset or holding.
 *
 * <p>Take the graph in which each offer points to the hubs of its gives, and each hub to the offers that want it. Every
 * leg of a swap lies on a cycle of that graph, so a line can trade only if its offer and its hub are in one strongly
 * connected component. Each such component is a part.
 */
public final class MarketPartition {
    private MarketPartition() {}

    /** The parts of what the accepted lines can still trade, in the order of their first offers. */
    public static List<CapacityLedger> parts(CapacityLedger market, IntPredicate acceptsLine) {
        MarketIndex index = market.index();
        boolean[] usable = new boolean[index.lines()];
        for (int line = 0; line < usable.length; line++) {
            usable[line] = market.isOpen(line) && acceptsLine.test(line);
        }
        int[] component = components(index, usable);
        Map<Integer, IntList> offersByComponent = new LinkedHashMap<>();
        int kept = 0;
        for (int offer = 0; offer < index.offers(); offer++) {
            int keptBefore = kept;
            for (int line = index.firstLine(offer); line < index.endLine(offer); line++) {
                usable[line] &= component[offer] == component[index.offers() + index.hubOf(line)];
                kept += usable[line] ? 1 : 0;
            }
            if (kept > keptBefore) {
                offersByComponent
                        .computeIfAbsent(component[offer], unseen -> new IntList())
                        .add(offer);
            }
        }
        List<int[]> groups =
                offersByComponent.values().stream().map(IntList::toArray).toList();
        boolean isWhole = groups.size() == 1 && kept == index.lines() && groups.getFirst().length == index.offers();
        return isWhole ? List.of(market) : market.selectEach(groups, line -> usable[line]);
    }

    /** The nodes are the offers and then the hubs. The arcs are reversed, since wants are already listed by offer. */
    private static int[] components(MarketIndex index, boolean[] usable) {
        int[] start = new int[index.offers() + index.hubs() + 1];
        int[] successors = new int[index.lines()];
        int arcs = 0;
        for (int offer = 0; offer < index.offers(); offer++) {
            for (int want = index.firstWant(offer); want < index.endLine(offer); want++) {
                if (usable[want]) {
                    successors[arcs++] = index.offers() + index.hubOf(want);
                }
            }
            start[offer + 1] = arcs;
        }
        for (int hub = 0; hub < index.hubs(); hub++) {
            for (int give : index.linesAt(hub, true)) {
                if (usable[give]) {
                    successors[arcs++] = index.offerOf(give);
                }
            }
            start[index.offers() + hub + 1] = arcs;
        }
        return StrongComponents.of(start, successors);
    }
}
