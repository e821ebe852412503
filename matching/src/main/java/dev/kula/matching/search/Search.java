package dev.kula.matching.search;

import dev.kula.matching.Options;
import dev.kula.matching.index.CapacityLedger;

/** One way to find swaps. A search keeps no state between runs, and spends nothing from the ledger that it is given. */
public interface Search {
    /** The options give the cap, the seed and the floor on value. Only the budget tells the time. */
    SearchResult run(CapacityLedger market, Options options, TimeBudget budget);
}
