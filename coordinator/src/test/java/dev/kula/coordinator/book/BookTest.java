package dev.kula.coordinator.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.coordinator.Offers;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.Fill;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BookTest {
    private static final Asset GIVEN = ChainAsset.nativeOf(new ChainId(1));
    private static final Asset WANTED = ChainAsset.nativeOf(new ChainId(2));

    private final Signer owner = Signer.random(new Random(1));
    private Storage storage;
    private Book book;

    @BeforeEach
    void open(@TempDir Path folder) {
        storage = Storage.open(folder.resolve("kula.db"));
        book = new Book(storage, 2, 100);
    }

    @AfterEach
    void close() {
        storage.close();
    }

    private Bytes32 add() {
        SignedOffer signed = new Offers(Bytes32.keccak256("market"), GIVEN, 10, WANTED).by(owner);
        return book.add(signed.offer().id(), signed).offer().id();
    }

    private static Fill fill(long units) {
        return new Fill(Map.of(GIVEN, BigInteger.valueOf(units)), Map.of(WANTED, BigInteger.valueOf(units)));
    }

    @Test
    void anOwnerAtItsLimitMustCloseAnOfferFirst() {
        Bytes32 first = add();
        Bytes32 second = add();
        assertThatThrownBy(this::add).isInstanceOf(Refusal.class).hasMessageContaining("2 open offers");

        book.cancel(first);
        Bytes32 third = add();

        assertThat(new Book(storage, 2, 100).open()).map(StoredOffer::id).containsExactly(second, third);
    }

    @Test
    void anOfferStaysOpenUntilItsFillsAddUp() {
        Bytes32 id = add();

        book.fill(Map.of(id, fill(4)), () -> {});
        assertThat(new Book(storage, 2, 100).open()).map(StoredOffer::filled).containsExactly(fill(4));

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

        assertThat(book.open()).map(StoredOffer::filled).containsExactly(Fill.NONE);
        assertThat(storage.offers().open()).isEqualTo(book.open());
    }
}
