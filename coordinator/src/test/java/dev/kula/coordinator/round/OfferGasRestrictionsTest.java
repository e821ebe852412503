package dev.kula.coordinator.round;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.coordinator.SampleOffers;
import dev.kula.coordinator.round.OfferGasRestrictions.Restriction;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.DeadlineLadder;
import dev.kula.protocol.swap.GasBudget.Usage;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class OfferGasRestrictionsTest {
    private static final ChainAsset X = ChainAsset.nativeOf(new ChainId(1));
    private static final ChainAsset Y = ChainAsset.nativeOf(new ChainId(2));
    private static final Bytes32 MARKET = Bytes32.keccak256("market");

    private final SignedOffer signed = new SampleOffers(MARKET, X, 1_000_000, Y).by(Signer.random(new Random(1)));
    private final StoredOffer offer = new StoredOffer(signed.offer().id(), signed, OfferState.OPEN, OfferFill.NONE);
    private Instant now = Instant.EPOCH;
    private final OfferGasRestrictions restrictions = new OfferGasRestrictions(() -> now);

    private static Bytes32 partnerFor(long amount) {
        return Bytes32.keccak256("partner " + amount);
    }

    private static Address ownerOf(Bytes32 offer) {
        return Address.parse(offer.toString().substring(0, 42));
    }

    private Proposal split(long... amounts) {
        List<Leg> legs = new ArrayList<>();
        for (long amount : amounts) {
            legs.add(new Leg(offer.id(), partnerFor(amount), X, BigInteger.valueOf(amount)));
            legs.add(new Leg(partnerFor(amount), offer.id(), Y, BigInteger.valueOf(amount)));
        }
        return new DeadlineLadder(now, Duration.ofSeconds(1))
                .propose(MARKET, MARKET, legs, offer.id(), OfferGasRestrictionsTest::ownerOf);
    }

    private Map<Bytes32, Restriction> current() {
        return restrictions.current(id -> true);
    }

    @Test
    void allLapsesButTheMinimumOfTheSimplestSwapWhichLastsUntilTheOfferCloses() {
        restrictions.learn(offer, split(1, 2), Usage.NONE);
        restrictions.learn(offer, split(50_000, 40_000, 10_000, 30_000, 20_000), Usage.NONE);
        assertThat(current().get(offer.id()))
                .isEqualTo(new Restriction(BigInteger.valueOf(11_400), Set.of(ownerOf(partnerFor(10_000)))));

        now = now.plus(OfferGasRestrictions.LIFE);

        assertThat(current().get(offer.id())).isEqualTo(new Restriction(BigInteger.valueOf(5_700), Set.of()));
        assertThat(restrictions.current(id -> false)).isEmpty();
    }

    @Test
    void aSwapThatOnlyWaitsForOthersToSettleRestrictsNothing() {
        restrictions.learn(offer, split(50_000), Usage.NONE);

        assertThat(current()).isEmpty();
    }
}
