package dev.kula.coordinator.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.kula.coordinator.swap.SwapFixture;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.PGConnection;

/** Two coordinators' views of one database. */
class PostgresEngineTest {
    private final SwapFixture ring = new SwapFixture();
    private DatabaseAddress address;
    private Storage one;
    private Storage two;

    @BeforeEach
    void open(@TempDir Path folder) {
        address = EmptyDatabases.POSTGRESQL.create(folder);
        CompletableFuture<Storage> racing = CompletableFuture.supplyAsync(() -> EmptyDatabases.open(address));
        one = EmptyDatabases.open(EmptyDatabases.named(address, "storage one"));
        two = racing.join();
    }

    @AfterEach
    void close() {
        one.close();
        two.close();
    }

    @Test
    void aPrimaryThatHasBeenReplacedCanStoreNothingEvenOnceItHasConnectedAgain() {
        PrimaryLease first = one.takePrimaryLease().orElseThrow();
        assertThat(two.takePrimaryLease()).isEmpty();
        assertThat(first.renew()).isTrue();

        EmptyDatabases.endSessionsOf("storage one");
        PrimaryLease second = two.takePrimaryLease().orElseThrow();

        assertThat(second.term()).isGreaterThan(first.term());
        assertThat(first.renew()).isFalse();
        assertThat(one.takePrimaryLease()).isEmpty();
        assertThatThrownBy(() -> one.atomically(() -> first.storage().swaps().save(ring.id, ring.state, Instant.EPOCH)))
                .hasMessageContaining("no longer the primary");
        assertThat(two.swaps().live()).isEmpty();
    }

    @Test
    void aPrimaryThatHangsInATransactionLosesBothItAndTheLease() {
        PrimaryLease first = one.takePrimaryLease().orElseThrow();

        assertThatThrownBy(() -> first.storage().atomically(() -> {
                    first.storage().swaps().save(ring.id, ring.state, Instant.EPOCH);
                    await().atMost(Duration.ofSeconds(30))
                            .until(() -> two.takePrimaryLease().isPresent());
                }))
                .isInstanceOf(StorageException.class);

        assertThat(two.swaps().live()).isEmpty();
        assertThat(first.renew()).isFalse();
    }

    @Test
    void aWriterThatFallsSilentInMidStatementIsEvicted() throws SQLException {
        try (Connection silent = DatabaseEngine.open(address).connect();
                Statement statement = silent.createStatement();
                ClusterMailbox mailbox = two.openMailbox()) {
            statement.execute("SELECT pg_advisory_lock('rounds'::regclass::int, 0)");
            silent.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY cursors FROM STDIN");
            assertThat(two.takePrimaryLease()).isEmpty();

            await().atMost(Duration.ofSeconds(30))
                    .until(() ->
                            mailbox.peers().isEmpty() && two.takePrimaryLease().isPresent());
        }
    }

    @Test
    void aPrimaryThatResignsFreesTheLeaseAtOnce() {
        one.takePrimaryLease().orElseThrow().resign();

        await().atMost(Duration.ofSeconds(4)).until(() -> two.takePrimaryLease().isPresent());
    }

    @Test
    void marketsInOtherSchemasHavePrimariesOfTheirOwn(@TempDir Path folder) {
        try (Storage elsewhere = EmptyDatabases.open(EmptyDatabases.POSTGRESQL.create(folder))) {
            assertThat(one.takePrimaryLease()).isPresent();
            assertThat(elsewhere.takePrimaryLease()).isPresent();
        }
    }

    @Test
    void writersTakeTurns() {
        var round = new StoredRound(SwapFixture.START, 1, 1, BigDecimal.ONE, List.of());

        Stream.of(one, two)
                .map(storage -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 100)
                                .forEach(i -> storage.rounds().insert(round)),
                        Thread::startVirtualThread))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(one.recentActivity().rounds()).isEqualTo(200);
    }

    @Test
    void mailOfAnySizeComesInOrderAndAMailboxThatClosesIsMissed() {
        try (ClusterMailbox here = one.openMailbox()) {
            try (ClusterMailbox there = two.openMailbox()) {
                int to = there.peers().iterator().next();
                List<String> sent = IntStream.range(0, 150)
                        .mapToObj(i -> "x".repeat(100 * i))
                        .toList();
                there.send(sent.stream()
                        .map(body -> new ClusterMailbox.Mail(to, body))
                        .toList());

                List<ClusterMailbox.Mail> received = new ArrayList<>();
                await().until(() -> received.addAll(here.receive(Duration.ofMillis(50))) && received.size() == 150);
                assertThat(received).map(ClusterMailbox.Mail::body).isEqualTo(sent);
                assertThat(here.peers()).containsExactly(received.getFirst().peer());
            }
            await().until(() -> here.peers().isEmpty());
        }
    }

    @Test
    void aFailureToOpenNamesItsCauseAndNoPassword() {
        String place = ((DatabaseAddress.Server) address).place();

        assertThatThrownBy(() -> EmptyDatabases.open(DatabaseAddress.parse("postgresql://nobody:hidden@" + place)))
                .hasMessageContainingAll(place, "nobody")
                .hasMessageNotContaining("hidden");
        assertThatThrownBy(
                        () -> EmptyDatabases.open(DatabaseAddress.parse("postgresql://" + place + "?sslmod=require")))
                .hasMessageContaining("no option \"sslmod\"");
    }
}
