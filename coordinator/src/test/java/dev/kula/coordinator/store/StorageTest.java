package dev.kula.coordinator.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.kula.chain.queue.Call;
import dev.kula.chain.queue.Fees;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.coordinator.swap.Ring;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
    @TempDir
    Path folder;

    private final Ring ring = new Ring();
    private Path file;
    private Storage storage;

    @BeforeEach
    void open() {
        file = folder.resolve("a folder?/kula.db");
        storage = Storage.open(file);
    }

    @AfterEach
    void close() {
        storage.close();
    }

    private void reopen() {
        close();
        open();
    }

    @Test
    void everyStateOfASwapReadsBackAsItWasStored() {
        List<Ring> rings = List.of(
                new Ring(1).accept(1),
                new Ring(2).locking().release(1),
                new Ring(3).releasing().release(2),
                new Ring(4).claiming(),
                new Ring(5).aborting().giveUp(0),
                new Ring(6).aborting().see("R-R"),
                new Ring(7).decline(0),
                new Ring(8).claiming().see("CCC"));
        rings.forEach(each -> storage.swaps().save(each.id, each.state));

        reopen();

        assertThat(rings)
                .map(each -> each.state.getClass().getName())
                .containsAll(Stream.of(SwapState.class.getPermittedSubclasses())
                        .map(Class::getName)
                        .toList());
        rings.forEach(each -> assertThat(storage.swaps().find(each.id)).contains(each.state));
        assertThat(storage.swaps().live())
                .isEqualTo(rings.stream().limit(6).map(each -> each.state).toList());
    }

    @Test
    void swapsAreFoundByOwnerStateAndLockAndPagedInOrder() {
        Ring other = new Ring(2);
        storage.swaps().save(ring.id, ring.state);
        storage.swaps().save(other.id, other.state);
        storage.swaps().save(ring.id, ring.locking().state);

        Page<SwapState> first = storage.swaps().page(new PageRequest(null, null, 0, 1));
        assertThat(first.items()).containsExactly(ring.state);
        assertThat(storage.swaps().page(new PageRequest(null, null, Long.parseLong(first.next()), 1)))
                .isEqualTo(new Page<>(List.of(other.state), null));
        assertThat(storage.swaps()
                        .page(new PageRequest(other.owner(2), null, 0, 9))
                        .items())
                .containsExactly(other.state);
        assertThat(storage.swaps().page(new PageRequest(null, "locking", 0, 9)).items())
                .containsExactly(ring.state);
        assertThat(storage.swaps().findByLock(ring.lock(1).id())).contains(ring.state);
    }

    @Test
    void aTransactionThatFailsLeavesNothing() {
        assertThatThrownBy(() -> storage.atomically(() -> {
                    storage.swaps().save(ring.id, ring.state);
                    throw new IllegalStateException("halfway");
                }))
                .hasMessage("halfway");

        assertThat(storage.swaps().live()).isEmpty();
    }

    @Test
    void theRelayersQueueKeepsOneTransactionANonceForEachAccount() {
        TransactionStore queue = storage.transactions(Ring.ONE, ring.owner(0));
        queue.save(List.of(transaction(0, "0x00"), transaction(1, "0x01")));
        queue.save(List.of(transaction(1, "0x02")));
        queue.forgetBelow(1);

        reopen();

        assertThat(storage.transactions(Ring.ONE, ring.owner(0)).load()).containsExactly(transaction(1, "0x02"));
        assertThat(storage.transactions(Ring.ONE, ring.owner(1)).load()).isEmpty();
    }

    private static QueuedTransaction transaction(long nonce, String raw) {
        var call = new Call(List.of("claim"), Address.ZERO, BigInteger.ZERO, "0x", 21_000, Ring.START);
        return new QueuedTransaction(nonce, call, new Fees(BigInteger.TWO, BigInteger.ONE), raw, Ring.START);
    }

    @Test
    void onlyItsOwnerCanReadTheFile() throws IOException {
        assumeTrue(file.getFileSystem().supportedFileAttributeViews().contains("posix"), "needs POSIX permissions");

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(Files.size(file)).isPositive();
    }

    @Test
    void twoCoordinatorsCannotShareAFile() {
        assertThatThrownBy(() -> Storage.open(file))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("another coordinator");
    }

    @Test
    void aFileThatIsNoDatabaseIsRefusedAndLeftAlone() throws IOException {
        Path notes = Files.writeString(folder.resolve("notes.txt"), "my notes ".repeat(100));

        assertThatThrownBy(() -> Storage.open(notes))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("notes.txt");
        assertThat(notes).hasContent("my notes ".repeat(100));
    }

    @Test
    void aDatabaseOfALaterReleaseIsRefused() {
        Path later = folder.resolve("later.db");
        try (Database database = Sqlite.open(later)) {
            database.update(
                    "INSERT INTO flyway_schema_history (installed_rank, version, description, type, script,"
                            + " installed_by, execution_time, success) VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', '', 0, 1)");
        }

        assertThatThrownBy(() -> Storage.open(later))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("99");
    }
}
