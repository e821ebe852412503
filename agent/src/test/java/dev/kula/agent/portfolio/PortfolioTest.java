package dev.kula.agent.portfolio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.standing.OfferDraft;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class PortfolioTest {
    private static final BigDecimal SLIPPAGE = new BigDecimal("0.01");

    private static Portfolio.Allocation allocation(int number, long units, String price, String target) {
        return new Portfolio.Allocation(
                ChainAsset.nativeOf(new ChainId(number)),
                BigInteger.valueOf(units),
                new BigDecimal(price),
                new BigDecimal(target));
    }

    private static List<String> words(List<OfferLine> lines) {
        return lines.stream().map(line -> line.max() + " at " + line.worth()).toList();
    }

    @Test
    void itGivesTheExcessAtADiscountForTheShortfallAndLeavesWhatIsNearAlone() {
        var portfolio = new Portfolio(
                List.of(
                        allocation(1, 30, "20", "0.25"),
                        allocation(2, 2010, "0.1", "0.2"),
                        allocation(3, 0, "3", "0.55"),
                        allocation(4, 199, "1", "0")),
                Instant.MAX);

        OfferDraft draft = portfolio.rebalance(SLIPPAGE, new BigDecimal("0.001"));

        assertThat(portfolio.distance()).isEqualByComparingTo("0.55");
        assertThat(words(draft.giveLines())).containsExactly("17 at 1980", "199 at 99");
        assertThat(words(draft.wantLines())).containsExactly("183 at 300");
    }

    @Test
    void oneAssetThatIsFarOffTradesWithManyThatAreNear() {
        var portfolio = new Portfolio(
                List.of(allocation(1, 56, "1", "0.5"), allocation(2, 22, "1", "0.25"), allocation(3, 22, "1", "0.25")),
                Instant.MAX);

        assertThat(words(portfolio
                        .rebalance(BigDecimal.ZERO, new BigDecimal("0.05"))
                        .wantLines()))
                .containsExactly("3 at 1", "3 at 1");
    }

    @Test
    void aPortfolioOnTargetOffersNothing() {
        var portfolio =
                new Portfolio(List.of(allocation(1, 5, "20", "0.5"), allocation(2, 100, "1", "0.5")), Instant.MAX);

        assertThat(portfolio.rebalance(SLIPPAGE, BigDecimal.ZERO).isEmpty()).isTrue();
    }
}
