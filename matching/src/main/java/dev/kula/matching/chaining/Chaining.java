package dev.kula.matching.chaining;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The paper's Main Routine: take each open offer as root, and close rings through it until there is none. */
public final class Chaining {
    private final long started = System.nanoTime();
    private final Options options;
    private final Network network;
    private final Capacities capacities;
    private final RingSearch search;
    private final List<Swap> swaps = new ArrayList<>();
    private boolean ringRefused;

    private Chaining(Market market, Options options, Scan scan) {
        this.options = options;
        network = new Network(RootOrder.of(market, options.seed()));
        capacities = new Capacities(market, network);
        network.prune();
        int maxLegs = options.maxLegs() == Options.NO_CAP ? Integer.MAX_VALUE : options.maxLegs();
        search = new RingSearch(network, scan, maxLegs, this::breakthrough);
    }

    public static List<Swap> solve(Market market, Options options, Scan scan) {
        return new Chaining(market, options, scan).run();
    }

    private List<Swap> run() {
        for (int root = 0; root < network.size(); root++) {
            boolean found = true;
            while (found && network.isOpen(root)) {
                if (isOutOfTime()) {
                    return swaps;
                }
                ringRefused = false;
                found = search.closeRingThrough(root);
            }
            // A ring refused for its amounts may have hidden a good one, which another root can still find.
            if (!ringRefused) {
                network.close(root);
            }
        }
        return swaps;
    }

    /** The paper's Breakthrough Routine: sends what the ring can carry, if that is anything. */
    private boolean breakthrough(Ring ring) {
        boolean sent = capacities.send(ring).map(swaps::add).isPresent();
        ringRefused |= !sent;
        return sent;
    }

    private boolean isOutOfTime() {
        Duration limit = options.timeLimit();
        return limit != null && Duration.ofNanos(System.nanoTime() - started).compareTo(limit) >= 0;
    }
}
