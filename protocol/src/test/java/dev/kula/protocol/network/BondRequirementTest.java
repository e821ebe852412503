package dev.kula.protocol.network;

import static dev.kula.protocol.SampleValues.ETH;
import static dev.kula.protocol.SampleValues.USDC;
import static dev.kula.protocol.SampleValues.key;
import static dev.kula.protocol.SampleValues.proposal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.swap.Proposal;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Every leg of a sample proposal is one base unit of ETH. */
class BondRequirementTest {
    private static final BondRequirement TENTH_IN_USDC =
            new BondRequirement(USDC, new BigDecimal("0.1"), BigDecimal.TEN, Duration.ofDays(7));

    private static long neededOfA(Proposal swap, int ethDecimals, @Nullable BigDecimal ethPrice) {
        var catalog = new AssetCatalog(List.of(
                AssetListing.of("ETH", ETH, ethDecimals, ethPrice), AssetListing.of("USDC", USDC, 6, BigDecimal.TWO)));
        return TENTH_IN_USDC
                .neededFor(swap.heldUpBy(key("a").address()), catalog)
                .longValueExact();
    }

    @Test
    void anOwnerBondsAShareOfWhatTheOthersSendOnceHoweverManySeatsItHas() {
        BigDecimal price = BigDecimal.valueOf(3000);

        assertThat(neededOfA(proposal("a", "a>b", "b>a"), 0, price)).isEqualTo(150_000_000);
        assertThat(neededOfA(proposal("a", "a>b", "b>c", "c>a"), 0, price)).isEqualTo(300_000_000);
        assertThat(neededOfA(proposal("a", "a>b", "b>a2", "a2>c", "c>a"), 0, price))
                .isEqualTo(300_000_000);
    }

    @Test
    void dustRoundsUpAndALegWithNoPriceCountsAFixedAmount() {
        Proposal swap = proposal("a", "a>b", "b%b2", "b2>a");

        assertThat(neededOfA(swap, 18, BigDecimal.ONE)).isOne();
        assertThat(neededOfA(swap, 18, null)).isEqualTo(1_000_000);
        assertThat(neededOfA(swap, 18, BigDecimal.ZERO)).isEqualTo(1_000_000);
    }
}
