package dev.kula.agent.journal;

import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.KEYS;
import static dev.kula.agent.seat.SeatFixture.NETWORK;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.OFFERS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatFixture;
import dev.kula.agent.seat.SeatSafetyRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatStore;
import dev.kula.agent.settle.SettlementDriver;
import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.Seat;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A coordinator must not be able to fill the disk that a claim is written to. */
class JournalSpaceTest {
    private static final Bytes32 OFFER = OFFERS.get(B).id();
    private static final Bytes32 OTHER_SWAP = Bytes32.keccak256("other");

    private final SeatFixture ring = new SeatFixture("ring");
    private Path file;

    @BeforeEach
    void chooseFile(@TempDir Path folder) {
        file = folder.resolve("wallet.journal");
    }

    private Journal open() {
        return Journal.open(file, KEYS.get(B).address(), NETWORK.market());
    }

    /** Accepts and aborts swaps that are padded with relays, and returns the last. */
    private SeatState abortLargeSwaps(SeatStore seats, int from, int to) {
        Proposal small = ring.proposal;
        List<Leg> legs = new ArrayList<>(small.legs());
        List<Seat> parties = new ArrayList<>(small.seats());
        Seat first = parties.getFirst();
        var relay = new Leg(
                first.offers().getFirst(),
                Bytes32.keccak256("padding"),
                new RelayAsset("%" + "x".repeat(127)),
                BigInteger.ONE);
        parties.set(0, new Seat(first.owner(), List.of(relay.from(), relay.to()), first.deadline()));
        legs.addAll(Collections.nCopies(Proposal.MOST_LEGS - legs.size(), relay));
        return IntStream.range(from, to)
                .mapToObj(number -> {
                    Bytes32 salt = Bytes32.keccak256("large " + number);
                    var large = new Proposal(small.market(), salt, parties, legs, small.leader(), small.reactionTime());
                    var closed = new SeatState.Closed(large, B, SeatState.Outcome.ABORTED);
                    List.of(new SeatState.Accepted(large, B, new Secret(salt)), closed)
                            .forEach(seats::save);
                    return closed;
                })
                .toList()
                .getLast();
    }

    @Test
    void abortedSwapsStopGrowingTheFileButAreStillRecognisedAndCounted() throws IOException {
        var paid = new SeatFixture("paid");
        var settled = new SeatState.Closed(paid.proposal, B, SeatState.Outcome.SETTLED);
        var aborted = new SeatState.Closed(ring.proposal, B, SeatState.Outcome.ABORTED);
        try (Journal journal = open()) {
            List.of(paid.accepted(B), settled, ring.accepted(B), ring.locking(B), aborted)
                    .forEach(journal.seats()::save);
            abortLargeSwaps(journal.seats(), 0, 16);
        }
        long before = Files.size(file);
        SeatState last;
        try (Journal journal = open()) {
            last = abortLargeSwaps(journal.seats(), 16, 26);
        }

        assertThat(Files.size(file) - before).isLessThan(10 * 4096);
        try (Journal journal = open()) {
            SeatStore seats = journal.seats();
            assertThat(seats.hasSeat(aborted.id())).isTrue();
            assertThat(seats.hasHashOutside(OTHER_SWAP, ring.secrets.get(B).hash()))
                    .isTrue();
            assertThat(seats.hasHashlockOutside(OTHER_SWAP, ring.plan.hashlock()))
                    .isTrue();
            assertThat(seats.seatsGivenUp(OFFER, Instant.EPOCH)).isEqualTo(1);
            assertThat(seats.seatsWithNoPlan(OFFER, Instant.EPOCH)).isEqualTo(27);
            assertThat(List.of(
                            journal.history().lastSeats(99), journal.history().seatsOf(OFFER)))
                    .allSatisfy(read -> assertThat(read)
                            .extracting(seat -> seat.state().id())
                            .startsWith(settled.id())
                            .endsWith(last.id())
                            .doesNotContain(aborted.id()));
        }
    }

    @Test
    void anAbortedSwapOfAnEarlierFormatStaysWhole() {
        var aborted = new SeatState.Closed(ring.proposal, B, SeatState.Outcome.ABORTED);
        try (var database = new JournalDatabase(file)) {
            Journal.VERSIONS.getFirst().forEach(database::execute);
            database.execute("PRAGMA user_version = 1");
            database.execute(
                    "INSERT INTO seats (swap, seat, live, draws, deadline, state) VALUES (?, ?, 0, 0, 0, ?)",
                    aborted.id().swap(),
                    B,
                    Json.write(aborted));
        }

        try (Journal journal = open()) {
            abortLargeSwaps(journal.seats(), 0, 16);

            List<HistoryLedger.RecordedSeat> kept = journal.history().lastSeats(99);
            assertThat(kept.size()).isLessThan(16);
            assertThat(kept.getFirst().state()).isEqualTo(aborted);
        }
    }

    @Test
    void aNearlyFullDiskTakesNoNewSwap() {
        try (Journal journal = open()) {
            journal.offers().add(OFFER, OFFERS.get(B).signedBy(KEYS.get(B)), "");
            assertThat(journal.seats().hasRoomForNewSwap()).isTrue();
        }
        var idle = (TransactionPublisher) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {TransactionPublisher.class},
                (proxy, method, values) -> null);
        List<SeatEffect> effects = new ArrayList<>();
        var database = new JournalDatabase(file, () -> 99_000_000);
        Address owner = KEYS.get(B).address();

        try (Journal journal = Journal.open(database, AntiRollbackSealFile.beside(file), owner, NETWORK.market())) {
            new SettlementDriver(
                            KEYS.get(B),
                            NETWORK,
                            journal.seats(),
                            new Chains(List.of()),
                            chain -> idle,
                            (seat, effect) -> effects.add(effect),
                            () -> NOW,
                            new Random(1),
                            new SeatSafetyRules())
                    .hear(new MessageToAgent.Propose(ring.proposal));

            assertThat(effects).containsExactly(new SeatEffect.SendDecline("the journal's disk is nearly full"));
            assertThat(journal.seats().hasSeat(ring.accepted(B).id())).isFalse();
        }
    }
}
