package dev.kula.matching.quantities;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Adds rings to a packing wherever they fit, and ejects none. */
final class GreedyFill {
    /** Most rings are found by a narrow search. The wider ones run on what is then left of the network. */
    private static final int[] BREADTHS = {96, 256, 1024};

    private GreedyFill() {}

    /**
     * @param shortest whether to take short rings, or valuable ones
     * @param until the share of a time limit at which to give up
     */
    static void fill(
            QuantityProblem problem, QuantityPacking packing, boolean shortest, double until, SplittableRandom random) {
        QuantityNetwork network = problem.network();
        IntToDoubleFunction gain = line -> !packing.isOpen(line)
                ? QuantityRingFinder.CLOSED
                : shortest ? 0 : problem.lines().gain(line);
        for (int breadth : BREADTHS) {
            if (problem.budget().spent() >= until) {
                break;
            }
            network = network.keeping(packing::isOpen);
            QuantityRingFinder finder = new QuantityRingFinder(network, problem.cap(), random);

            var query = new QuantityRingFinder.RingQuery(
                    gain, shortest ? -1 : 0, ring -> packing.room(ring) > 0, breadth, shortest);
            int[] roots = network.rootsScarcestFirst();
            // Wide searches that fail are costly, so each pass has the same allowance.
            long allowance = 1_000_000 + 1000L * problem.lines().index.offers();
            for (int root : roots) {
                if (problem.budget().spent() >= until || finder.work() > allowance) {
                    break;
                }
                for (QuantityRing ring = finder.find(root, query); ring != null; ring = finder.find(root, query)) {
                    packing.addUpTo(ring, Double.POSITIVE_INFINITY);
                }
            }
        }
        packing.keep();
    }
}
