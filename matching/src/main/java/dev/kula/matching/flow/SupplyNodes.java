package dev.kula.matching.flow;

import dev.kula.matching.Offer;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Where legs start: at a give, or at a junction behind which several gives share a holding. */
final class SupplyNodes {
    /** By give: the end that stands for it in links. */
    final int[] end;
    /** By give: whether an earlier give behind the same junction stands for it. */
    final boolean[] isMerged;

    private final FlowMarket market;
    private final FlowLinks links;
    private boolean overdraws;

    SupplyNodes(FlowMarket market, FlowLinks links) {
        this.market = market;
        this.links = links;
        MarketIndex index = market.index;
        end = new int[index.lines()];
        isMerged = new boolean[index.lines()];
        Map<Integer, List<Integer>> byHolding = new LinkedHashMap<>();
        for (int offer = 0; offer < index.offers(); offer++) {
            for (int give = index.firstLine(offer); give < index.firstWant(offer); give++) {
                end[give] = give;
                if (market.ledger.holdingLimit(give) != CapacityLedger.NO_LIMIT) {
                    byHolding
                            .computeIfAbsent(market.ledger.holdingLimit(give), unseen -> new ArrayList<>())
                            .add(give);
                }
            }
        }
        byHolding.forEach((holding, gives) -> share(market.limits.of(market.ledger.left(holding)), gives));
    }

    /** Whether offers with differing counterparties may each spend the whole of one holding. */
    boolean overdraws() {
        return overdraws;
    }

    private void share(long held, List<Integer> gives) {
        long offered = 0;
        for (int give : gives) {
            market.max[give] = market.limits.min(market.max[give], held);
            offered = market.limits.sum(offered, market.max[give]);
        }
        if (market.limits.min(offered, held) == offered) {
            return;
        }
        Map<Optional<Set<String>>, List<Integer>> alike = new LinkedHashMap<>();
        for (int give : gives) {
            Offer offer = market.index.offer(market.index.offerOf(give));
            alike.computeIfAbsent(Optional.ofNullable(offer.counterparties()), unseen -> new ArrayList<>())
                    .add(give);
        }
        overdraws |= alike.size() > 1;
        for (List<Integer> group : alike.values()) {
            int entry = links.junction(held);
            int exit = links.junction(held);
            links.add(entry, exit);
            for (int give : group) {
                links.add(give, entry);
                isMerged[give] = give != group.getFirst();
            }
            end[group.getFirst()] = exit;
        }
    }
}
