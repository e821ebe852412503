package dev.kula.matching.items;

import dev.kula.matching.Options;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.util.List;

/**
 * Packs rings of single items by simulated annealing.
 *
 * @param ifTooLarge the search for a market with too many items or links for a table of distances
 */
public record SingleItemSearch(Search ifTooLarge) implements Search {
    @Override
    public SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        return ItemMarket.of(market.index(), options.maxLegs())
                .map(items -> items.graph.nodes() == 0
                        ? new SearchResult(List.of(), BigDecimal.ZERO)
                        : new AnnealingSchedule(market, items, options.seed(), budget).run())
                .orElseGet(() -> ifTooLarge.run(market, options, budget));
    }
}
