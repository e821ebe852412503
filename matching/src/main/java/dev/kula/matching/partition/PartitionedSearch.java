package dev.kula.matching.partition;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * Searches each independent part of a market, in parallel, and merges the results. The bound is the sum of the parts'
 * bounds. With no time limit, what is found in one part does not depend on the others.
 */
public record PartitionedSearch(Search searchOfAPart) implements Search {
    @Override
    public SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        return run(MarketPartition.parts(market, line -> true), options, budget);
    }

    public SearchResult run(List<CapacityLedger> parts, Options options, TimeBudget budget) {
        List<Swap> swaps = new ArrayList<>();
        BigDecimal bound = BigDecimal.ZERO;
        for (SearchResult result :
                new PartScheduler(parts, budget).run((part, time) -> searchOfAPart.run(part, options, time))) {
            swaps.addAll(result.swaps());
            bound = bound == null || result.bound() == null ? null : bound.add(result.bound());
        }
        return new SearchResult(swaps, bound == null ? null : bound.stripTrailingZeros());
    }
}
