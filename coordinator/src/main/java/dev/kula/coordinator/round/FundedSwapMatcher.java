package dev.kula.coordinator.round;

import dev.kula.coordinator.book.BalanceCache;
import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.coordinator.round.OfferGasRestrictions.Restriction;
import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Reason;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import dev.kula.matching.Verdict;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds swaps that their owners can pay for. Reading every balance in every round would overload the nodes. So it
 * matches on cached balances, rereads those that the result spends, and matches again if they are too low.
 */
public final class FundedSwapMatcher {
    private static final Duration FUNDS_NOTICED_WITHIN = Duration.ofSeconds(3);
    private static final int MOST_READS_FOR_NEW_FUNDS = 1000;
    private static final int MOST_ATTEMPTS = 3;

    private final AssetCatalog catalog;
    private final BalanceCache balances;
    private final Options options;
    private final InstantSource wall;

    public FundedSwapMatcher(AssetCatalog catalog, BalanceCache balances, Options options, InstantSource wall) {
        this.catalog = catalog;
        this.balances = balances;
        this.options = options;
        this.wall = wall;
    }

    RoundMarket marketOf(
            List<StoredOffer> offers,
            SwapReservations reservations,
            Map<Bytes32, Restriction> restrictions,
            WaitingOfferTracker waitingOffers) {
        var market = new RoundMarket(offers, reservations, restrictions, waitingOffers, catalog, balances);
        balances.keepOnly(market.holdings());
        return market;
    }

    /** Rereads the balances whose cached values are stale, and returns whether any has changed. */
    boolean lookForFunds(List<OwnerAssetKey> holdings) {
        return balances.refresh(holdings, wall.instant().minus(FUNDS_NOTICED_WITHIN), MOST_READS_FOR_NEW_FUNDS);
    }

    Map<String, Reason> explain(Market market, List<Swap> swaps, List<String> offers) {
        return Matching.explain(market, swaps, options, offers);
    }

    /**
     * Sorts swaps by value. An owner can take only so many at once, so the least valuable should be the ones to wait.
     */
    private static Result mostValuableFirst(Result result, Market market) {
        List<Swap> swaps = result.swaps().stream()
                .map(swap -> Map.entry(swap, Matching.value(market, List.of(swap))))
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .toList();
        return new Result(result.value(), result.bound(), result.optimal(), swaps);
    }

    void readNow(List<OwnerAssetKey> holdings) {
        balances.refresh(holdings, Instant.MAX, holdings.size());
    }

    /**
     * Returns a result that has passed matching's checker against fresh balances, or empty if the balances keep
     * falling.
     */
    Optional<Result> match(RoundMarket market) {
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            Result result = Matching.match(market.market(), options);
            if (result.swaps().isEmpty()) {
                return Optional.of(result);
            }
            readNow(market.spentBy(result.swaps()));
            if (Matching.check(market.market(), result.swaps(), options.maxLegs()) instanceof Verdict.Valid) {
                return Optional.of(mostValuableFirst(result, market.market()));
            }
        }
        return Optional.empty();
    }
}
