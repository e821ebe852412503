package dev.kula.coordinator.round;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.coordinator.SampleOffers;
import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RemainingOfferMapperTest {
    private static final Asset X = ChainAsset.nativeOf(new ChainId(1));
    private static final Asset Y = ChainAsset.nativeOf(new ChainId(2));
    private static final Asset Z = ChainAsset.nativeOf(new ChainId(3));
    private static final SwapReservations NOTHING = new SwapReservations(Map.of(), Map.of());

    private final Signer ann = Signer.random(new Random(1));
    private final Signer bob = Signer.random(new Random(2));

    private static StoredOffer offer(Signer owner, Consumer<SampleOffers> change) {
        SignedOffer signed = new SampleOffers(Bytes32.keccak256("market"), X, 10, Y)
                .with(change)
                .by(owner);
        return new StoredOffer(signed.offer().id(), signed, OfferState.OPEN, OfferFill.NONE);
    }

    private static OfferFill fill(long units) {
        return new OfferFill(Map.of(X, BigInteger.valueOf(units)), Map.of(Y, BigInteger.valueOf(units)));
    }

    @Test
    void whatSettledAndWhatIsInFlightComeOffEveryLimit() {
        StoredOffer offer =
                offer(ann, draft -> draft.maxWorth = BigInteger.valueOf(9)).plus(fill(3));

        Offer left = RemainingOfferMapper.of(
                        List.of(offer), new SwapReservations(Map.of(offer.id(), fill(2)), Map.of()), id -> 0)
                .getFirst();

        assertThat(left.gives().getFirst().max()).isEqualTo(5);
        assertThat(left.maxWorth()).isEqualByComparingTo("4");
        assertThat(left.wants().getFirst().max()).isNull();
    }

    @Test
    void anOfferWithLessLeftThanItsMinimumTakesNoPart() {
        StoredOffer offer =
                offer(ann, draft -> draft.give = List.of(draft.give.getFirst().withMin(BigInteger.valueOf(6))));

        assertThat(RemainingOfferMapper.of(List.of(offer.plus(fill(6))), NOTHING, id -> 0))
                .isEmpty();
    }

    @Test
    void largeWeightsAreScaledToATopOfOne() {
        StoredOffer offer = offer(ann, draft -> draft.want = List.of(weighted(Y, 1_000_000), weighted(Z, 250_000)));

        assertThat(RemainingOfferMapper.of(List.of(offer), NOTHING, id -> 0)
                        .getFirst()
                        .wants())
                .map(Want::weight)
                .map(BigDecimal::doubleValue)
                .containsExactly(1.0, 0.25);
    }

    private static OfferLine weighted(Asset asset, long weight) {
        return new OfferLine(asset, BigInteger.ZERO, OfferLine.UNLIMITED, BigInteger.ONE, BigInteger.valueOf(weight));
    }

    @Test
    void aPriorityOrdersOnlyItsOwnersOffers() {
        List<StoredOffer> offers = List.of(
                offer(ann, draft -> draft.priority = 7),
                offer(ann, draft -> draft.priority = 1_000_000),
                offer(bob, draft -> {}));

        assertThat(RemainingOfferMapper.of(offers, NOTHING, id -> 0))
                .map(Offer::priority)
                .containsExactly(-1L, 0L, 0L);
    }
}
