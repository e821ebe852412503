package dev.kula.matching.rates;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.matching.Holding;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Verdict;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The clock here moves each time that it is read, so what is found does not depend on the machine's speed. */
class SizeBandSearchTest {
    private static final Market ORDERS = RandomRateMarkets.orders(19_000, "o");

    @Test
    void aLimitThatIsOverAtOnceStillGivesSwapsAndABound() {
        SearchResult result = search(ORDERS, 1);

        assertThat(result.swaps()).isNotEmpty();
        assertThat(result.bound()).isGreaterThan(Matching.value(ORDERS, result.swaps()));
    }

    @Test
    void aLimitTooShortForTheWholeBookFindsMostOfItsValue() {
        SearchResult result = search(ORDERS, 60_000);

        assertThat(Matching.value(ORDERS, result.swaps()).doubleValue()
                        / result.bound().doubleValue())
                .isBetween(0.8, 1.0);
    }

    @Test
    void bandsDoNotOverdrawAHoldingThatTheyShare() {
        Map<Holding, BigInteger> holdings = new HashMap<>();
        List<Offer> offers = new ArrayList<>();
        for (Offer order : ORDERS.offers()) {
            String owner = "O" + offers.size() % 100;
            offers.add(Offer.of(order.id(), owner, order.gives(), order.wants()));
            holdings.put(new Holding(owner, order.gives().getFirst().asset()), BigInteger.valueOf(2_000_000_000));
        }

        assertThat(search(new Market(ORDERS.assets(), offers, holdings), 20_000).swaps())
                .isNotEmpty();
    }

    private static SearchResult search(Market market, long readingsOfTheClock) {
        TimeBudget budget =
                TimeBudget.of(Duration.ofNanos(readingsOfTheClock), new AtomicLong()::incrementAndGet, progress -> {});
        CapacityLedger ledger = CapacityLedger.of(market);
        assertThat(SizeBandSearch.suits(ledger.index(), budget)).isTrue();
        SearchResult result = SizeBandSearch.run(ledger, Options.DEFAULT, budget);
        assertThat(Matching.check(market, result.swaps(), Options.DEFAULT.maxLegs()))
                .isEqualTo(new Verdict.Valid());
        return result;
    }
}
