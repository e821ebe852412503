package dev.kula.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.bench.markets.MarketFamily;
import dev.kula.bench.peers.GlopPeer;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class BestBesideGlopTest {
    @Test
    void onLimitOrdersTheBoundIsJustAboveTheLinearOptimum() {
        Market market = MarketFamily.LIMIT.generate(1_000, 1);

        double optimum = (double) GlopPeer.glop(market).value();
        Result result = Matching.match(market, Options.DEFAULT);

        assertThat(Objects.requireNonNull(result.bound()).doubleValue()).isBetween(optimum - 1, 1.01 * optimum);
        assertThat(result.value().doubleValue()).isLessThanOrEqualTo(optimum);
    }
}
