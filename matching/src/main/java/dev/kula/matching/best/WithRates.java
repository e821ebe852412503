package dev.kula.matching.best;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.Dust;
import dev.kula.matching.rates.Ranking;
import dev.kula.matching.rates.RateSearch;
import dev.kula.matching.search.Budget;
import dev.kula.matching.search.Found;
import java.util.ArrayList;
import java.util.List;

/** The search by prices, with chaining as a floor wherever that is cheap. Chaining also finds rings of any length. */
final class WithRates {
    private static final int MOST_OFFERS_TO_CHAIN = 200;

    private WithRates() {}

    static Found solve(Market market, Options options, Budget budget) {
        Found priced = RateSearch.solve(market, options, budget);
        boolean mayHaveLongRings = options.maxLegs() == Options.NO_CAP || options.maxLegs() > RateSearch.MOST_LEGS;
        if (market.offers().size() > MOST_OFFERS_TO_CHAIN
                && !(mayHaveLongRings && priced.swaps().isEmpty())) {
            return priced;
        }
        Dust dust = new Dust(market, options);
        Ranking ranking = new Ranking(market);
        ranking.consider(dust.sweep(Uncapped.chain(market, options, budget)));
        List<Swap> topped = new ArrayList<>(priced.swaps());
        if (!topped.isEmpty()) {
            topped.addAll(dust.sweep(Uncapped.chain(Leftovers.of(market, topped), options, budget)));
        }
        ranking.consider(topped);
        return new Found(ranking.best(), priced.bound());
    }
}
