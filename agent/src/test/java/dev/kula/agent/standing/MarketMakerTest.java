package dev.kula.agent.standing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.seat.SeatFixture;
import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MarketMakerTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private final SeatState locking = ring.locking(SeatFixture.B);
    private final ChainAsset cash =
            (ChainAsset) locking.outgoingLegs().getFirst().asset();
    private final ChainAsset stock =
            (ChainAsset) locking.incomingLegs().getFirst().asset();
    private Instant now = SeatFixture.NOW;
    private final MarketMaker maker = new MarketMaker(
            cash,
            List.of(new Amount(stock, BigInteger.TEN)),
            new BigDecimal("0.05"),
            () -> new PriceQuotes(
                    "prices",
                    Map.of(
                            cash.toString(),
                            new PriceQuotes.Quote(BigDecimal.ONE, SeatFixture.NOW),
                            stock.toString(),
                            new PriceQuotes.Quote(BigDecimal.valueOf(20), SeatFixture.NOW.minusSeconds(10))),
                    SeatFixture.NETWORK.catalog(),
                    Duration.ofSeconds(60),
                    now));

    private OfferDraft draft(int side, long cashHeld, long stockHeld, SeatState... live) {
        return maker.intents()
                .get(side)
                .drafter()
                .apply(new WalletPosition(
                        asset -> BigInteger.valueOf(asset.equals(cash) ? cashHeld : stockHeld),
                        List.of(live),
                        () -> OfferFill.NONE));
    }

    @Test
    void itBidsForTheRoomThatIsLeftAndAsksForAllThatItHolds() {
        OfferDraft bid = draft(0, 1000, 3);
        OfferDraft ask = draft(1, 1000, 3);

        assertThat(bid.giveLines()).containsExactly(OfferLine.of(cash, BigInteger.valueOf(133), BigInteger.ONE));
        assertThat(bid.wantLines()).containsExactly(OfferLine.of(stock, BigInteger.valueOf(7), BigInteger.valueOf(19)));
        assertThat(ask.giveLines()).containsExactly(OfferLine.of(stock, BigInteger.valueOf(3), BigInteger.valueOf(21)));
        assertThat(ask.goodUntil()).isEqualTo(SeatFixture.NOW.plusSeconds(50));
        assertThat(draft(0, 1000, 12).isEmpty()).isTrue();
        assertThat(draft(1, 1000, 0).isEmpty()).isTrue();
    }

    @Test
    void aSwapUnderWayTakesUpRoomAndCashBeforeItEnds() {
        OfferDraft bid = draft(0, 50, 3, locking);

        assertThat(bid.wantLines().getFirst().max()).isEqualTo(3);
        assertThat(bid.giveLines().getFirst().max()).isEqualTo(46);
        assertThat(draft(1, 50, 3, locking).giveLines().getFirst().max()).isEqualTo(3);
    }

    @Test
    void itQuotesNoStalePrice() {
        now = SeatFixture.NOW.plusSeconds(50);

        assertThatThrownBy(() -> draft(0, 1000, 3)).hasMessageContaining("went stale");
    }
}
