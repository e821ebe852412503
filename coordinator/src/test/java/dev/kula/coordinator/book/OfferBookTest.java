package dev.kula.coordinator.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.coordinator.SampleOffers;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.EmptyDatabases;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.swap.SwapFixture;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(EmptyDatabases.class)
class OfferBookTest {
    @Parameter
    EmptyDatabases kind;

    private static final Asset GIVEN = ChainAsset.nativeOf(new ChainId(1));
    private static final Asset WANTED = ChainAsset.nativeOf(new ChainId(2));

    private final Signer owner = Signer.random(new Random(1));
    private Storage storage;
    private OfferBook book;

    @BeforeEach
    void open(@TempDir Path folder) {
        storage = EmptyDatabases.open(kind.create(folder));
        book = new OfferBook(storage, 2, 100);
    }

    @AfterEach
    void close() {
        storage.close();
    }

    private StoredOffer offer() {
        SignedOffer signed = new SampleOffers(Bytes32.keccak256("market"), GIVEN, 10, WANTED).by(owner);
        return new StoredOffer(signed.offer().id(), signed, OfferState.OPEN, OfferFill.NONE);
    }

    private Bytes32 add() {
        return add(book);
    }

    private Bytes32 add(OfferBook to) {
        return switch (to.add(List.of(offer())).getFirst()) {
            case OfferBook.Stored entry -> entry.offer().id();
            case OfferBook.AddResult.Refused(RequestRefusedException refusal) -> throw refusal;
        };
    }

    private static OfferFill fill(long units) {
        return new OfferFill(Map.of(GIVEN, BigInteger.valueOf(units)), Map.of(WANTED, BigInteger.valueOf(units)));
    }

    private static final Duration KEPT = Duration.ofHours(1);

    private void pruneAnHourApart(Instant first) {
        storage.closedOffers().prune(first, KEPT);
        storage.closedOffers().prune(first.plus(KEPT), KEPT);
    }

    @Test
    void aPrunedOfferIsRefusedUntilItHasLongExpired() {
        StoredOffer cancelled = offer();
        book.add(List.of(cancelled));
        book.cancel(cancelled.id());
        Bytes32 open = add();

        storage.closedOffers().prune(Instant.EPOCH, KEPT);
        storage.closedOffers().prune(Instant.EPOCH.plus(KEPT).minusSeconds(1), KEPT);
        assertThat(book.find(cancelled.id())).isPresent();
        pruneAnHourApart(Instant.EPOCH);

        assertThat(book.find(cancelled.id())).isEmpty();
        storage.closedOffers().prune(cancelled.offer().expiry().plus(KEPT), KEPT);
        var restarted = new OfferBook(storage, 2, 100);
        assertThat(restarted.add(List.of(cancelled))).singleElement().isInstanceOf(OfferBook.AddResult.Refused.class);
        assertThat(restarted.open()).map(StoredOffer::id).containsExactly(open);
        storage.closedOffers().prune(cancelled.offer().expiry().plus(Duration.ofDays(2)), KEPT);
        assertThat(storage.closedOffers().prunedAmong(List.of(cancelled.id()))).isEmpty();
    }

    @Test
    void aClosedOfferStaysWhileALiveSwapMayStillFillIt() {
        var ring = new SwapFixture(1).claiming();
        assertThat(ring.plan.proposal().seats().getFirst().owner()).isEqualTo(owner.address());
        storage.swaps().save(ring.id, ring.state, Instant.EPOCH);
        Bytes32 cancelled = add();
        book.cancel(cancelled);
        add();

        pruneAnHourApart(Instant.EPOCH);
        assertThat(book.find(cancelled)).isPresent();

        storage.swaps().save(ring.id, ring.see("CCC").state, Instant.EPOCH);
        pruneAnHourApart(Instant.EPOCH);
        assertThat(book.find(cancelled)).isEmpty();
    }

    @Test
    void aCoordinatorThatMissedTheClosingOfAPrunedOfferDropsIt() {
        Bytes32 filled = add();
        var behind = new OfferBook(storage, 2, 100);
        book.fill(Map.of(filled, fill(10)), () -> {});
        Bytes32 last = add();
        book.cancel(last);
        long revision = storage.offers().revision();
        pruneAnHourApart(Instant.EPOCH);

        behind.catchUp();

        assertThat(behind.find(filled)).isEmpty();
        assertThat(behind.open()).isEmpty();
        assertThat(storage.offers().revision()).isEqualTo(revision);
    }

    @Test
    void anOwnerAtItsLimitMustCloseAnOfferFirst() {
        Bytes32 first = add();
        Bytes32 second = add();
        assertThatThrownBy(this::add)
                .isInstanceOf(RequestRefusedException.class)
                .hasMessageContaining("2 open offers");

        book.cancel(first);
        Bytes32 third = add();

        assertThat(new OfferBook(storage, 2, 100).open()).map(StoredOffer::id).containsExactly(second, third);
    }

    @Test
    void offersInOneCommitCountAgainstEachOtherAndARepeatCountsOnce() {
        StoredOffer first = offer();
        StoredOffer second = offer();

        List<OfferBook.AddResult> receptions = book.add(List.of(first, first, second, offer()));

        assertThat(receptions)
                .startsWith(
                        new OfferBook.Stored(first, true),
                        new OfferBook.Stored(first, false),
                        new OfferBook.Stored(second, true))
                .last()
                .isInstanceOf(OfferBook.AddResult.Refused.class);
        assertThat(storage.offers().open()).containsExactly(first, second).isEqualTo(book.open());
    }

    @Test
    void aBookWritesOnTopOfWhatAnotherHasStored() {
        OfferBook other = new OfferBook(storage, 2, 100);
        Bytes32 id = add(other);
        book.fill(Map.of(id, fill(4)), () -> {});
        Bytes32 second = add();

        assertThatThrownBy(() -> add(other)).hasMessageContaining("2 open offers");
        other.cancel(id);
        book.fill(Map.of(id, fill(1)), () -> {});
        other.catchUp();

        assertThat(other.find(id).orElseThrow())
                .extracting(StoredOffer::state, StoredOffer::filled)
                .containsExactly(OfferState.CANCELLED, fill(5));
        assertThat(other.open()).isEqualTo(book.open()).map(StoredOffer::id).containsExactly(second);
    }

    @Test
    void aBookFollowsADatabaseThatHasLostCommits() {
        Bytes32 id = add();
        StoredOffer before = book.find(id).orElseThrow();
        book.cancel(id);
        storage.offers().update(List.of(before), 1);

        book.catchUp();

        assertThat(book.open()).containsExactly(before);
    }

    @Test
    void anOfferStaysOpenUntilItsFillsAddUp() {
        Bytes32 id = add();

        book.fill(Map.of(id, fill(4)), () -> {});
        assertThat(new OfferBook(storage, 2, 100).open())
                .map(StoredOffer::filled)
                .containsExactly(fill(4));

        book.fill(Map.of(id, fill(6)), () -> {});
        assertThat(book.open()).isEmpty();
        assertThat(book.cancel(id).state()).isEqualTo(OfferState.FILLED);
    }

    @Test
    void aSwapUnderWayStillCountsForAnOfferThatWasCancelled() {
        Bytes32 id = add();
        book.cancel(id);

        book.fill(Map.of(id, fill(4)), () -> {});

        assertThat(book.open()).isEmpty();
        assertThat(book.find(id).map(StoredOffer::filled)).contains(fill(4));
    }

    @Test
    void aFillIsNotCountedIfItsSwapCannotBeEnded() {
        Bytes32 id = add();

        assertThatThrownBy(() -> book.fill(Map.of(id, fill(4)), () -> {
                    throw new IllegalStateException("disk full");
                }))
                .hasMessage("disk full");

        assertThat(book.open()).map(StoredOffer::filled).containsExactly(OfferFill.NONE);
        assertThat(storage.offers().open()).isEqualTo(book.open());
    }
}
