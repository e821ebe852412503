package dev.kula.matching.chaining;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The paper's Main Routine: take each open offer as root, and close rings through it until there is none. */
final class ChainingRun {
    /** A tiny offer at a generous rate lies on countless rings that no whole amounts fit. After this many such rings a scan gives up, and an offer that has had its turn as root is closed. */
    private static final int MOST_REFUSALS = 16;

    private final ChainingNetwork network;

    private final TwoWayRingScan search;
    private final List<Swap> swaps = new ArrayList<>();
    private final BitSet served = new BitSet();
    private final int[] refusalsSinceServed;
    private int refusalsInScan;

    ChainingRun(ChainingNetwork network, int cap, ScanDirection scan) {
        this.network = network;
        refusalsSinceServed = new int[network.index.offers()];
        int maxLegs = cap == Options.NO_CAP ? Integer.MAX_VALUE : cap;
        search = new TwoWayRingScan(network, scan, maxLegs, this::breakthrough);
    }

    List<Swap> until(BooleanSupplier outOfTime) {
        for (int root = 0; root < network.index.offers() && !outOfTime.getAsBoolean(); root++) {
            boolean found = true;
            while (found && network.isOpen(root) && !outOfTime.getAsBoolean()) {
                int before = swaps.size();
                refusalsInScan = 0;
                search.run(root);
                found = swaps.size() > before;
            }
            // A refused ring may have hidden a good one through this root, so the root then stays open for others.
            served.set(root);
            if (refusalsInScan == 0 && !search.metRelayCycle()) {
                network.close(root);
            }
        }
        return swaps;
    }

    /** The paper's Breakthrough Routine: sends what the ring can carry, if anything. True ends the scan. */
    private boolean breakthrough(int[] ring) {
        if (network.send(ring).map(swaps::add).isPresent()) {
            return true;
        }
        for (int at = 0; at < ring.length; at += 2) {
            int offer = network.index.offerOf(ring[at]);
            if (served.get(offer) && ++refusalsSinceServed[offer] >= MOST_REFUSALS) {
                network.close(offer);
            }
        }
        return ++refusalsInScan >= MOST_REFUSALS;
    }

    int swapsFound() {
        return swaps.size();
    }

    /** Steps spent so far, in building the network and in scanning it. */
    long work() {
        return network.index.lines() + search.linksTried();
    }
}
