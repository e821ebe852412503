package dev.kula.matching.chaining;

import dev.kula.matching.index.CapacityLedger;
import java.util.function.Predicate;

/** Chaining's scan with no breakthrough: it shows rings and spends nothing, so every root sees the same market. */
public final class RingProbe {
    private final ChainingNetwork network;
    private final TwoWayRingScan scan;
    private Predicate<int[]> enough = ring -> true;

    /** @param ignoresAmounts whether to show every ring, whatever its rates and limits */
    public RingProbe(CapacityLedger market, int maxLegs, boolean ignoresAmounts) {
        network = ignoresAmounts ? ChainingNetwork.ofLinksAlone(market) : ChainingNetwork.of(market, false);
        scan = new TwoWayRingScan(network, ScanDirection.TWO_WAY, maxLegs, ring -> enough.test(ring));
    }

    /**
     * Shows rings through an offer, shortest first, until one is enough. With rates or minimums it may miss some.
     *
     * @return false if a cycle of relays may have hidden rings as well
     */
    public boolean scan(int offer, Predicate<int[]> isEnough) {
        if (!network.isOpen(offer)) {
            return true;
        }
        enough = isEnough;
        scan.run(offer);
        return !scan.metRelayCycle();
    }

    /** Steps spent in all scans so far. */
    public long work() {
        return scan.linksTried();
    }
}
