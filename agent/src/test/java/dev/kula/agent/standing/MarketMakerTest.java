package dev.kula.agent.standing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.seat.Ring;
import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.Fill;
import dev.kula.protocol.offer.Line;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MarketMakerTest {
    private final Ring ring = new Ring("ring");
    private final SeatState locking = ring.locking(Ring.B);
    private final ChainAsset cash =
            (ChainAsset) locking.outgoingLegs().getFirst().asset();
    private final ChainAsset stock =
            (ChainAsset) locking.incomingLegs().getFirst().asset();
    private Instant now = Ring.NOW;
    private final MarketMaker maker = new MarketMaker(
            cash,
            List.of(new Amount(stock, BigInteger.TEN)),
            new BigDecimal("0.05"),
            () -> new PriceQuotes(
                    "prices",
                    Map.of(
                            cash.toString(),
                            new PriceQuotes.Quote(BigDecimal.ONE, Ring.NOW),
                            stock.toString(),
                            new PriceQuotes.Quote(BigDecimal.valueOf(20), Ring.NOW.minusSeconds(10))),
                    Ring.NETWORK.catalog(),
                    Duration.ofSeconds(60),
                    now));

    private OfferDraft draft(int side, long cashHeld, long stockHeld, SeatState... live) {
        return maker.intents()
                .get(side)
                .drafter()
                .apply(new WalletPosition(
                        asset -> BigInteger.valueOf(asset.equals(cash) ? cashHeld : stockHeld),
                        List.of(live),
                        () -> Fill.NONE));
    }

    @Test
    void itBidsForTheRoomThatIsLeftAndAsksForAllThatItHolds() {
        OfferDraft bid = draft(0, 1000, 3);
        OfferDraft ask = draft(1, 1000, 3);

        assertThat(bid.giveLines()).containsExactly(Line.of(cash, BigInteger.valueOf(133), BigInteger.ONE));
        assertThat(bid.wantLines()).containsExactly(Line.of(stock, BigInteger.valueOf(7), BigInteger.valueOf(19)));
        assertThat(ask.giveLines()).containsExactly(Line.of(stock, BigInteger.valueOf(3), BigInteger.valueOf(21)));
        assertThat(ask.goodUntil()).isEqualTo(Ring.NOW.plusSeconds(50));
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
        now = Ring.NOW.plusSeconds(50);

        assertThatThrownBy(() -> draft(0, 1000, 3)).hasMessageContaining("went stale");
    }
}
