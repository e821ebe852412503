package dev.kula.agent.journal;

import static dev.kula.agent.seat.SeatFixture.A;
import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.C;
import static dev.kula.agent.seat.SeatFixture.CHAIN;
import static dev.kula.agent.seat.SeatFixture.KEYS;
import static dev.kula.agent.seat.SeatFixture.NETWORK;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.OFFERS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.seat.HeldWaivers;
import dev.kula.agent.seat.SeatFixture;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.UnsignedCall;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.offer.SignedOffer;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private Path file;

    @BeforeEach
    void chooseFile(@TempDir Path folder) {
        file = folder.resolve("odd name?#%/wallet.journal");
    }

    private Journal open() {
        return Journal.open(file, KEYS.get(B).address(), NETWORK.market());
    }

    @Test
    void everyStateOfASeatComesBackAsItWasStored() {
        var waivers = new HeldWaivers(
                List.of(RefundWaiver.of(ring.plan.outgoing(B).getFirst(), NETWORK.htlc(CHAIN), KEYS.get(C))), NOW);
        for (SeatState state : List.of(
                ring.accepted(B),
                ring.locking(B),
                ring.released(B, ring.secrets),
                new SeatState.Uncertain(ring.plan, B, ring.secrets, waivers),
                new SeatState.GaveUp(ring.plan, B, waivers))) {
            try (Journal journal = open()) {
                journal.seats().save(state);
            }
            try (Journal journal = open()) {
                assertThat(journal.seats().liveSeats()).containsExactly(state);
            }
        }
    }

    @Test
    void aClosedSeatIsNotLiveButItsHashlockIsRemembered() {
        var closed = new SeatState.Closed(ring.proposal, B, SeatState.Outcome.SETTLED);
        try (Journal journal = open()) {
            List.of(ring.accepted(B), ring.locking(B), closed).forEach(journal.seats()::save);

            assertThat(journal.seats().liveSeats()).isEmpty();
            assertThat(journal.seats().seatsDrawingOn(OFFERS.get(B).id())).containsExactly(closed);
            assertThat(journal.seats().hasHashlockOutside(Bytes32.keccak256("other"), ring.plan.hashlock()))
                    .isTrue();
        }
    }

    @ParameterizedTest(name = "stored in the fourth format: {0}")
    @ValueSource(booleans = {false, true})
    void abortedSwapsDoNotPileUpInWhatIsReadOfAnOffer(boolean isUpgraded) {
        List<SeatState> kept = new ArrayList<>();
        List<SeatState> aborted = new ArrayList<>();
        try (Journal journal = open()) {
            for (SeatState.Outcome outcome : SeatState.Outcome.values()) {
                boolean isAborted = outcome == SeatState.Outcome.ABORTED;
                for (int number = 0; number < (isAborted ? 12 : 1); number++) {
                    var swap = new SeatFixture(outcome + " " + number);
                    var closed = new SeatState.Closed(swap.proposal, B, outcome);
                    List.of(swap.accepted(B), swap.locking(B), closed).forEach(journal.seats()::save);
                    (isAborted ? aborted : kept).add(closed);
                }
            }
            journal.seats().save(ring.accepted(B));
            kept.add(ring.accepted(B));
        }
        if (isUpgraded) {
            try (var database = new JournalDatabase(file)) {
                database.execute("DROP TABLE aborted_seats");
                database.execute("DROP TABLE lock_signatures");
                database.execute("PRAGMA user_version = 4");
            }
        }

        try (Journal journal = open()) {
            Bytes32 offer = OFFERS.get(B).id();
            assertThat(journal.seats().seatsOf(offer)).containsExactlyInAnyOrderElementsOf(kept);
            assertThat(journal.history().seatsOf(offer))
                    .extracting(HistoryLedger.RecordedSeat::state)
                    .containsAll(kept)
                    .filteredOn(aborted::contains)
                    .isEqualTo(aborted.subList(2, 12));
        }
    }

    @Test
    void queuedTransactionsAreKeptByChainAndNonce() {
        var call = new UnsignedCall(List.of("lock"), NETWORK.htlc(CHAIN), BigInteger.TEN.pow(30), "0x01", 21_000, NOW);
        var queued = new QueuedTransaction(4, call, new GasFees(BigInteger.TEN, BigInteger.ONE), "0x02", NOW);
        try (Journal journal = open()) {
            journal.transactions(CHAIN).save(List.of(queued));
            journal.transactions(CHAIN).forgetBelow(4);
            journal.transactions(new ChainId(1)).forgetBelow(9);
            assertThat(journal.transactions(CHAIN).load()).containsExactly(queued);

            var cheaper = new QueuedTransaction(4, call, queued.fees(), "0x03", NOW, BigInteger.TEN.pow(31));
            journal.transactions(CHAIN).save(List.of(cheaper));
            assertThat(journal.transactions(CHAIN).load()).containsExactly(cheaper);

            journal.transactions(CHAIN).forgetBelow(5);
            assertThat(journal.transactions(CHAIN).load()).isEmpty();
        }
    }

    @Test
    void onlyItsOwnerCanReadItOrItsLog() throws IOException {
        try (Journal journal = open();
                Stream<Path> files = Files.list(file.getParent())) {
            journal.seats().save(ring.accepted(B));
            assertThat(files.toList())
                    .hasSize(4)
                    .allSatisfy(each -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(each)))
                            .isEqualTo("rw-------"));
        }
    }

    @Test
    void anotherWalletsANewerOrADamagedJournalIsRefusedAndLeftAsItIs() throws IOException {
        open().close();
        assertThatThrownBy(() -> Journal.open(file, KEYS.get(A).address(), NETWORK.market()))
                .hasMessageContaining("another wallet");

        try (var database = new JournalDatabase(file)) {
            database.execute("PRAGMA user_version = 99");
        }
        assertThatThrownBy(this::open).hasMessageContaining("newer release");

        Files.writeString(file, "not a database, but perhaps someone's notes");
        assertThatThrownBy(this::open).isInstanceOf(JournalException.class).hasMessageContaining("not a database");
        assertThat(file).content().contains("someone's notes");
    }

    @Test
    void aJournalOfTheFirstFormatOpensWithItsOffersAndSeats() {
        SignedOffer offer = SeatFixture.OFFERS.get(B).signedBy(KEYS.get(B));
        try (var database = new JournalDatabase(file)) {
            Journal.VERSIONS.getFirst().forEach(database::execute);
            database.execute("PRAGMA user_version = 1");
            database.execute(
                    "INSERT INTO offers VALUES (?, ?, 'LIVE')", offer.offer().id(), Json.write(offer));
            var seat = ring.accepted(B);
            database.execute(
                    "INSERT INTO seats (swap, seat, live, draws, deadline, state) VALUES (?, ?, 1, 1, 0, ?)",
                    seat.id().swap(),
                    seat.seat(),
                    Json.write(seat));
        }

        try (Journal journal = open()) {
            assertThat(journal.seats().liveOffer(offer.offer().id())).contains(offer.offer());
            assertThat(journal.seats().liveSeats()).containsExactly(ring.accepted(B));
            assertThat(journal.offers().livePurposes()).isEmpty();
            assertThat(journal.seats().isRestoredCopy()).isFalse();
            assertThat(journal.offers().postingOf(offer.offer().id())).isEmpty();
            assertThat(journal.history().lastSeats(9))
                    .containsExactly(new HistoryLedger.RecordedSeat(ring.accepted(B), null, null));

            journal.seats().save(ring.locking(B));
            HistoryLedger.RecordedSeat advanced = journal.history().lastSeats(9).getFirst();
            assertThat(advanced.locks()).isEqualTo(ring.plan.locks());
            assertThat(advanced.changedAt()).isNotNull();
        }
    }

    private boolean isRestoredCopy() {
        try (Journal journal = open()) {
            return journal.seats().isRestoredCopy();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"left in place", "copied back", "lost"})
    void anOlderCopyIsKnownAsOneUntilItHasCaughtUpWhateverBecameOfItsSeal(String fateOfSeal)
            throws IOException, InterruptedException {
        Path seal = Path.of(file + ".seal");
        try (Journal journal = open()) {
            List.of(ring.accepted(B), ring.locking(B)).forEach(journal.seats()::save);
        }
        byte[] copy = Files.readAllBytes(file);
        byte[] copyOfSeal = Files.readAllBytes(seal);
        // A file's times come from a clock that ticks only every few milliseconds.
        Thread.sleep(50);
        try (Journal journal = open()) {
            journal.seats().save(ring.released(B, List.of()));
        }
        assertThat(isRestoredCopy()).isFalse();

        Files.write(file, copy);
        switch (fateOfSeal) {
            case "copied back" -> Files.write(seal, copyOfSeal);
            case "lost" -> Files.delete(seal);
            default -> {}
        }

        assertThat(List.of(isRestoredCopy(), isRestoredCopy())).containsOnly(true);
        try (Journal journal = open()) {
            journal.seats().markCaughtUp();
        }
        assertThat(isRestoredCopy()).isFalse();
    }

    @Test
    void twoAgentsCannotHoldOneJournal() {
        JournalLock first = JournalLock.take(file);
        assertThatThrownBy(() -> JournalLock.take(file)).hasMessageContaining("another agent");

        first.close();
        assertThat(JournalLock.isHeld(file)).isFalse();
    }
}
