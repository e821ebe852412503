package dev.kula.agent.offers;

import static dev.kula.agent.offers.SampleOffers.CATALOG;
import static dev.kula.agent.offers.SampleOffers.amount;
import static dev.kula.agent.offers.SampleOffers.fill;
import static dev.kula.agent.offers.SampleOffers.offer;
import static dev.kula.agent.offers.SampleOffers.side;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.seat.SeatFixture;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLimitChecker;
import dev.kula.protocol.offer.OfferLine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CounterOfferTest {
    /** Columns: the maker's offer; what it has given and received; the taker's choices; what the taker gives and gets. */
    @ParameterizedTest
    @CsvSource({
        "20 SHARE, 150 USDC, , , , , 150 USDC, 20 SHARE",
        "20 SHARE, 150 USDC, 8 SHARE, 60 USDC, , , 90 USDC, 12 SHARE",
        "20 SHARE, 150 USDC, , , , 2 SHARE, 15 USDC, 2 SHARE",
        "20 SHARE, 150 USDC, , , 20 USDC, , 15 USDC, 2 SHARE",
        "3 SHARE, 100 USDC, , , , 1 SHARE, 33.333334 USDC, 1 SHARE",
        "1 ART#1, 4500 USDC or 1.5 ETH, , , ETH, , 1.5 ETH, 1 ART#1",
        "1 ART#1 or 1 ART#2, 4500 USDC, , , , ART#2, 4500 USDC, 1 ART#2",
        "1 ART#1 + 1 ART#2, 4500 USDC, , , , , 4500 USDC, 1 ART#1 + 1 ART#2",
        "4500 USDC, 1 ART#1 + 7 SHARE, , , , , 1 ART#1 + 7 SHARE, 4500 USDC"
    })
    void itMirrorsWhatIsLeftAtTheSignedPrice(
            String give,
            String want,
            String given,
            String received,
            String pays,
            String gets,
            String paid,
            String got) {
        OfferTerms terms = take(offer(give, want), given == null ? OfferFill.NONE : fill(given, received), pays, gets);

        assertThat(limitsOf(terms.give())).isEqualTo(side(paid).amounts());
        assertThat(limitsOf(terms.want())).isEqualTo(side(got).amounts());
        assertThat(OfferLimitChecker.check(offer(terms), fill(paid, got), OfferFill.NONE)
                        .passed())
                .isTrue();
        assertThat(OfferTerms.worthOf(terms.want())).isEqualTo(OfferTerms.worthOf(terms.give()));
    }

    @Test
    void aLimitAboveThePriceDoesNotRaiseWhatIsPaid() {
        Offer maker = offer("20 SHARE", "150 USDC");

        assertThat(take(maker, OfferFill.NONE, "16 USDC", "2 SHARE"))
                .isEqualTo(take(maker, OfferFill.NONE, null, "2 SHARE"));
    }

    @ParameterizedTest
    @CsvSource({
        "20 SHARE, 150 USDC, , 21 SHARE, only 20 SHARE left",
        "20 SHARE, 150 USDC, 7 USDC, , too little",
        "20 SHARE, 150 USDC, 14.99 USDC, 2 SHARE, costs 15 USDC",
        "20 SHARE, 150 USDC, ETH, , choose with --give",
        "1 ETH, 3000 USDC, 0.01 USDC, , not worth its gas",
        "1 ART#1, 4500 USDC or 1.5 ETH, , , 'USDC, ETH'",
        "1 ART#1 + 1 ART#2, 4500 USDC, , ART#1, all or nothing",
        "1 ART#1 + 1 ART#2, 4500 USDC, 2250 USDC, , too little"
    })
    void whatCouldNeverSettleIsRefusedWithItsCause(String give, String want, String pays, String gets, String cause) {
        assertThatThrownBy(() -> take(offer(give, want), OfferFill.NONE, pays, gets))
                .hasMessageContaining(cause);
    }

    @Test
    void aFalseFillCannotRaiseThePriceThroughRounding() {
        Offer maker = offer("1000 SHARE", "1 ART#1");
        var claimed = new OfferFill(fill("400 SHARE", "1 ART#1").given(), Map.of());

        assertThatThrownBy(() -> take(maker, claimed, null, null)).hasMessageContaining("cost more");
    }

    @Test
    void anOwnOrExpiredOfferIsRefused() {
        var counter = new CounterOffer(offer("1 ETH", "3000 USDC"), OfferFill.NONE, CATALOG);

        assertThatThrownBy(() -> counter.terms(SampleOffers.MAKER, SeatFixture.NOW, null, null))
                .hasMessageContaining("own offer");
        assertThatThrownBy(() -> counter.terms(SampleOffers.TAKER, SeatFixture.NOW.plusSeconds(60), null, null))
                .hasMessageContaining("expired");
    }

    private static OfferTerms take(Offer maker, OfferFill filled, String pays, String gets) {
        return new CounterOffer(maker, filled, CATALOG)
                .terms(SampleOffers.TAKER, SeatFixture.NOW, choice(pays), choice(gets));
    }

    private static CounterOffer.Choice choice(String text) {
        if (text == null) {
            return null;
        }
        return text.contains(" ")
                ? new CounterOffer.Choice(amount(text).asset(), amount(text).units())
                : new CounterOffer.Choice(CATALOG.resolve(text), null);
    }

    private static List<Amount> limitsOf(List<OfferLine> lines) {
        return lines.stream()
                .map(line -> new Amount((ChainAsset) line.asset(), line.max()))
                .toList();
    }
}
