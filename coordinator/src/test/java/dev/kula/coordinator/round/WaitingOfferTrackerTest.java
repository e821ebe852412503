package dev.kula.coordinator.round;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.coordinator.SampleOffers;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.coordinator.store.EmptyDatabases;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Reason;
import dev.kula.matching.Swap;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WaitingOfferTrackerTest {
    private static final int SLICE = WaitingOfferTracker.MOST_EXPLAINED;
    private static final List<Swap> SOME_SWAP =
            List.of(new Swap("a", List.of(new dev.kula.matching.Leg("a", "b", "X", BigInteger.ONE))));

    private final SignedOffer signed = new SampleOffers(
                    Bytes32.keccak256("market"), new RelayAsset("%a"), 1, new RelayAsset("%b"))
            .by(Signer.random(new Random(1)));
    private final List<Integer> asked = new ArrayList<>();
    private Storage storage;
    private WaitingOfferTracker waitingOffers;

    @BeforeEach
    void open(@TempDir Path folder) {
        storage = EmptyDatabases.open(new DatabaseAddress.File(folder.resolve("kula.db")));
        waitingOffers = new WaitingOfferTracker(storage.unfilledReasons());
    }

    @AfterEach
    void close() {
        storage.close();
    }

    @Test
    void aLargeBookIsExplainedInTurnAndTheRestKeepTheirReasons() {
        round(2 * SLICE, SOME_SWAP);
        assertThat(storage.unfilledReasons().all()).hasSize(SLICE);

        round(2 * SLICE, SOME_SWAP);
        assertThat(storage.unfilledReasons().all().values())
                .hasSize(2 * SLICE)
                .allMatch(each -> each.passedOver() == 1);
        assertThat(asked).containsExactly(SLICE, SLICE);
    }

    @Test
    void aQuietMarketCatchesUpBetweenRounds() {
        round(SLICE + 7, List.of());
        waitingOffers.catchUp();
        waitingOffers.catchUp();

        assertThat(storage.unfilledReasons().all()).hasSize(SLICE + 7);
        assertThat(asked).containsExactly(SLICE, 7);
    }

    private void round(int size, List<Swap> swaps) {
        List<StoredOffer> open = IntStream.range(0, size)
                .mapToObj(
                        n -> new StoredOffer(Bytes32.keccak256("offer " + n), signed, OfferState.OPEN, OfferFill.NONE))
                .toList();
        waitingOffers.record(
                open,
                Set.of(signed.offer().owner()),
                Map.of(),
                swaps,
                open.stream().map(each -> each.id().toString()).toList(),
                some -> {
                    asked.add(some.size());
                    return some.stream().collect(Collectors.toMap(id -> id, id -> new Reason.PassedOver()));
                });
    }
}
