package dev.kula.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.bench.markets.MarketFamily;
import dev.kula.bench.peers.CpSatPeer;
import dev.kula.bench.peers.MinCostFlowPeers;
import dev.kula.bench.peers.PeerResult;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import java.time.Duration;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class BestBesidePeersTest {
    @Provide
    Arbitrary<MarketFamily> oneForOne() {
        return Arbitraries.of(MarketFamily.class).filter(family -> family != MarketFamily.LIMIT);
    }

    @Property(tries = 45, seed = "1")
    void withNoCapBestEqualsMinCostFlow(
            @ForAll("oneForOne") MarketFamily family,
            @ForAll @IntRange(min = 100, max = 600) int offers,
            @ForAll long seed) {
        Market market = family.generate(offers, seed);

        Result result = Matching.match(market, Options.DEFAULT.withMaxLegs(Options.NO_CAP));

        assertThat(result.value().longValueExact())
                .isPositive()
                .isEqualTo(MinCostFlowPeers.orTools(market).value());
        assertThat(result.optimal()).isTrue();
    }

    @Property(tries = 9, seed = "2")
    void underACapBestComesNearTheOptimumAndItsBoundHolds(
            @ForAll("oneForOne") MarketFamily family, @ForAll @IntRange(min = 2, max = 4) int cap, @ForAll long seed) {
        // Where everyone deals with everyone, cycles soon grow too many for a proof.
        boolean open = family == MarketFamily.OPEN;
        Market market = family.generate(open ? 60 : 200, seed);
        int legs = open ? Math.min(cap, 3) : cap;
        long optimum = optimum(CpSatPeer.CYCLES, market, legs);

        Result result = Matching.match(market, Options.DEFAULT.withMaxLegs(legs));

        assertThat(result.value().doubleValue()).isBetween(0.97 * optimum, (double) optimum);
        assertThat(result.bound().doubleValue()).isGreaterThanOrEqualTo((double) optimum);
    }

    @Property(tries = 12, seed = "3")
    void thePeersAgreeWithEachOther(@ForAll("oneForOne") MarketFamily family, @ForAll long seed) {
        Market market = family.generate(family == MarketFamily.ITEMS ? 120 : 30, seed);
        long uncapped = MinCostFlowPeers.orTools(market).value();

        assertThat(MinCostFlowPeers.jGraphT(market).value()).isEqualTo(uncapped);
        assertThat(optimum(CpSatPeer.POSITIONS, market, 3))
                .isEqualTo(optimum(CpSatPeer.CYCLES, market, 3))
                .isLessThanOrEqualTo(uncapped);
    }

    private static long optimum(CpSatPeer model, Market market, int cap) {
        PeerResult answer = model.solve(market, cap, Duration.ofMinutes(1), value -> {});
        assertThat(answer.optimal()).isTrue();
        return answer.value();
    }
}
