package dev.kula.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.bench.markets.Family;
import dev.kula.bench.peers.LinearProgram;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class BestBesideGlopTest {
    @Test
    void onLimitOrdersTheBoundIsJustAboveTheLinearOptimum() {
        Market market = Family.LIMIT.generate(1_000, 1);

        double optimum = (double) LinearProgram.glop(market).value();
        Result result = Matching.match(market, Options.DEFAULT);

        assertThat(Objects.requireNonNull(result.bound()).doubleValue()).isBetween(optimum - 1, 1.01 * optimum);
        assertThat(result.value().doubleValue()).isLessThanOrEqualTo(optimum);
    }
}
