package dev.kula.matching.strategy;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.rates.BestResultKeeper;
import dev.kula.matching.rates.RateSearch;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.util.ArrayList;
import java.util.List;

/** The search by prices, with chaining as a floor wherever that is cheap. Chaining also finds rings of any length. */
final class WithRates {
    private static final int MOST_OFFERS_TO_CHAIN = 200;

    private WithRates() {}

    static SearchResult solve(Market market, Options options, TimeBudget budget) {
        SearchResult priced = RateSearch.solve(market, options, budget);
        boolean mayHaveLongRings = options.maxLegs() == Options.NO_CAP || options.maxLegs() > RateSearch.MOST_LEGS;
        if (market.offers().size() > MOST_OFFERS_TO_CHAIN
                && !(mayHaveLongRings && priced.swaps().isEmpty())) {
            return priced;
        }
        DustFilter dust = new DustFilter(market, options);
        BestResultKeeper ranking = new BestResultKeeper(market);
        ranking.consider(dust.sweep(Uncapped.chain(market, options, budget)));
        List<Swap> topped = new ArrayList<>(priced.swaps());
        if (!topped.isEmpty()) {
            topped.addAll(dust.sweep(Uncapped.chain(Leftovers.of(market, topped), options, budget)));
        }
        ranking.consider(topped);
        return new SearchResult(ranking.best(), priced.bound());
    }
}
