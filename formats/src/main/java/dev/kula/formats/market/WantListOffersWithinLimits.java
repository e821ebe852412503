package dev.kula.formats.market;

import dev.kula.matching.Leg;
import dev.kula.matching.Offer;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A wants file's offers, less the wants that its LIMITs and its NONTRADE-COST rule out. A market can state neither.
 *
 * @param bound the most trades that the file allows, or null if the market's own bound holds for the file
 * @param keptHome how many trades NONTRADE-COST gives up
 */
record WantListOffersWithinLimits(
        List<Offer> offers, @Nullable BigDecimal bound, long keptHome) {
    static WantListOffersWithinLimits of(SpendingLimitEnforcer limits, @Nullable Long statedCost) {
        List<Offer> offers = limits.affordableOffers();
        Long cost = statedCost != null && NontradeCostFilter.canMatter(offers, statedCost) ? statedCost : null;
        BigDecimal bound = null;
        if (limits.needsSharing()) {
            bound = BigDecimal.valueOf(mostTrades(offers));
            limits.shareLimits(cost);
            offers = limits.affordableOffers();
        }
        if (cost == null) {
            return new WantListOffersWithinLimits(offers, bound, 0);
        }
        List<Leg> best = UncappedTradeSolver.solve(offers, cost);
        long trades = UncappedTradeSolver.trades(best);
        long keptHome = mostTrades(offers) - trades;
        return new WantListOffersWithinLimits(
                NontradeCostFilter.apply(offers, cost, best, keptHome > 0),
                bound != null ? bound : BigDecimal.valueOf(trades),
                keptHome);
    }

    private static long mostTrades(List<Offer> offers) {
        return UncappedTradeSolver.trades(UncappedTradeSolver.solve(offers, null));
    }
}
