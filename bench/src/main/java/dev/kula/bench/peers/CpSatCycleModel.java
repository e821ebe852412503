package dev.kula.bench.peers;

import dev.kula.bench.peers.PossibleLegGraph.Link;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** One variable for each cycle within the cap. The tightest model, where the cycles are few enough. */
final class CpSatCycleModel {
    private final PossibleLegGraph links;
    private final CpSatPackingModel packing;
    private final List<Link> path = new ArrayList<>();
    private final BitSet onPath = new BitSet();

    CpSatCycleModel(PossibleLegGraph links, CpSatPackingModel packing) {
        this.links = links;
        this.packing = packing;
    }

    void addCyclesOf(int root) {
        extend(root, root, 0);
    }

    private void extend(int root, int offer, int legs) {
        onPath.set(offer);
        for (Link link : links.leaving(offer)) {
            if (links.canClose(legs, link)) {
                path.add(link);
                if (link.to() == root) {
                    packing.send(path);
                } else if (!onPath.get(link.to())) {
                    extend(root, link.to(), legs + link.legs());
                }
                path.removeLast();
            }
        }
        onPath.clear(offer);
    }
}
