package dev.kula.formats.market;

import dev.kula.matching.Asset;
import dev.kula.matching.Leg;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Follows NONTRADE-COST, by which a loop that costs more than leaving its items home is not made. Matching always prefers
 * more trades, so the wants that would lead it to such loops are left out of the market.
 */
final class NontradeCostFilter {
    private NontradeCostFilter() {}

    /** A cost above that of every item's dearest want together never outweighs a trade. */
    static boolean canMatter(List<Offer> offers, long nontradeCost) {
        double dearest = offers.stream()
                .mapToDouble(offer ->
                        offer.wants().stream().mapToLong(Want::cost).max().orElse(0))
                .sum();
        return nontradeCost <= dearest;
    }

    /**
     * Returns offers among which the most trades, at the lowest cost, are as good as {@code best}.
     *
     * @param best the result of {@link UncappedTradeSolver} under this cost
     * @param givesUpTrades whether that result trades fewer items than could be traded
     */
    static List<Offer> apply(List<Offer> offers, long nontradeCost, List<Leg> best, boolean givesUpTrades) {
        Map<String, String> received = best.stream().collect(Collectors.toMap(Leg::to, Leg::asset));
        return offers.stream()
                .map(offer -> {
                    String taken = received.get(offer.id());
                    boolean staysHome = givesUpTrades && taken == null && !Asset.isRelay(offer.id());
                    // Under a cap on legs the search tries other loops, and those must be worth their cost too.
                    return UncappedTradeSolver.keepWants(
                            offer,
                            want -> !staysHome
                                    && (want.cost() <= nontradeCost
                                            || want.asset().equals(taken)));
                })
                .toList();
    }
}
