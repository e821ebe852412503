package dev.kula.matching.flow;

import dev.kula.matching.graph.IntList;
import dev.kula.matching.index.MarketIndex;
import java.util.Arrays;

/**
 * Links each give to the wants that it may serve. The link is direct if the give is the only one of its asset, or if
 * either end names counterparties. All others meet at junctions, which {@link HubLinker} makes.
 */
final class LineLinker {
    private final MarketIndex index;
    private final FlowLinks links;
    private final SupplyNodes supplies;

    LineLinker(MarketIndex index, SupplyNodes supplies, FlowLinks links) {
        this.index = index;
        this.links = links;
        this.supplies = supplies;
    }

    void connect() {
        for (int offer = 0; offer < index.offers(); offer++) {
            for (int want = index.firstWant(offer); want < index.endLine(offer); want++) {
                connectWant(want);
            }
        }
        HubLinker hubs = new HubLinker(index, supplies, links);
        for (int hub = 0; hub < index.hubs(); hub++) {
            if (index.linesAt(hub, true).length > 1) {
                connectOpenWants(hub, hubs);
            }
        }
    }

    private void connectWant(int want) {
        int[] gives = index.linesAt(index.hubOf(want), true);
        if (gives.length == 1) {
            connectIfAllowed(gives[0], want);
        } else if (index.isRestricted(want)) {
            for (int give : index.candidates(want)) {
                connectIfAllowed(give, want);
            }
        }
    }

    private void connectOpenWants(int hub, HubLinker hubs) {
        int[] wants = Arrays.stream(index.linesAt(hub, false))
                .filter(want -> !index.isRestricted(want))
                .toArray();
        if (wants.length == 0) {
            return;
        }
        IntList openGives = new IntList();
        for (int give : index.linesAt(hub, true)) {
            if (index.isRestricted(give)) {
                Arrays.stream(index.candidates(give))
                        .filter(want -> !index.isRestricted(want))
                        .forEach(want -> connectIfAllowed(give, want));
            } else if (!supplies.isMerged[give]) {
                openGives.add(give);
            }
        }
        hubs.connect(hub, openGives.toArray(), wants);
    }

    private void connectIfAllowed(int give, int want) {
        if (!supplies.isMerged[give] && index.mayTrade(index.offerOf(give), index.offerOf(want), index.hubOf(want))) {
            links.add(supplies.end[give], want);
        }
    }
}
