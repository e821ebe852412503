package dev.kula.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.bench.markets.MarketSource;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the best solver to what it has found before. When a change finds more, raise the figure. */
class RecordedValuesTest {
    @ParameterizedTest
    @CsvSource({
        "items:1000, 3, 206",
        "items:1000, 8, 494",
        "items:1000, 0, 548",
        "linked:1000, 4, 8966",
        "linked:1000, 8, 12326",
        "linked:1000, 0, 14430",
        "open:1000, 3, 165888",
        "open:1000, 8, 167558",
        "open:1000, 0, 167988",
        "limit:1000, 4, 3785592",
        "limit:1000, 8, 5525986"
    })
    void noValueFallsByMoreThanHalfAPercent(String market, int cap, double recorded) {
        assertThat(Matching.match(new MarketSource(market).load(), Options.DEFAULT.withMaxLegs(cap))
                        .value()
                        .doubleValue())
                .isGreaterThanOrEqualTo(0.995 * recorded);
    }
}
