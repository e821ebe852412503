package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.coordinator.store.EmptyDatabases;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.swap.AcceptingState;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.offer.OfferCancellation;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Two coordinators on one real PostgreSQL. The first is the primary, and the tests' requests go to the second. */
class SharedDatabaseTest extends OnDevnet {
    private final ScriptedOwner ann = new ScriptedOwner(wallet(x));
    private final ScriptedOwner bob = new ScriptedOwner(wallet(y));
    private final List<ScriptedOwner> both = List.of(ann, bob);
    private DatabaseAddress database;
    private Coordinator first;

    @Override
    DatabaseAddress database(Path folder) {
        database = EmptyDatabases.POSTGRESQL.create(folder);
        first = Coordinator.start(CoordinatorSettings.of(network, EmptyDatabases.named(database, "first"))
                .withRoundInterval(null)
                .withRelayer(wallet()));
        return EmptyDatabases.named(database, "second");
    }

    @AfterEach
    void stopFirst() {
        first.close();
    }

    private String propose() {
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        return "/swaps/" + first.runRound().getFirst();
    }

    private void lock() {
        both.forEach(ScriptedOwner::accept);
        both.forEach(ScriptedOwner::hearPlan);
        both.forEach(ScriptedOwner::lock);
        both.forEach(party -> party.socket.next(MessageToAgent.AllLocked.class));
    }

    /** Agents repeat their last message after each welcome, and a new primary may bring several. */
    private void releaseAndSettle(String swap) {
        await().pollInterval(Duration.ofMillis(200)).until(() -> {
            both.forEach(ScriptedOwner::release);
            return get(swap).path("state").asText().equals("settled");
        });

        assertThat(List.of(balance(ann.signer.address(), y), balance(bob.signer.address(), x)))
                .containsOnly(10L);
        assertThat(get("/offers").findValuesAsText("state")).containsExactly("filled", "filled");
    }

    @Test
    void agentsAtDifferentCoordinatorsSettleAndEitherShowsWhatIsReserved() {
        ann.connect(first);
        bob.connect(coordinator);
        String swap = propose();

        assertThat(coordinator.isPrimary()).isFalse();
        assertThat(get("/offers").path("items"))
                .map(offer -> offer.at("/reserved/given").size())
                .containsExactly(1, 1);
        lock();
        releaseAndSettle(swap);
    }

    @Test
    void theNextPrimaryReservesNothingTwiceAndFinishesTheSwap() {
        both.forEach(party -> party.connect(coordinator));
        String swap = propose();
        lock();

        first.close();

        both.forEach(party -> party.socket.skipTo(MessageToAgent.Welcome.class));
        assertThat(coordinator.runRound()).isEmpty();
        releaseAndSettle(swap);
    }

    @Test
    void aSwapSettlesAfterThePrimaryHasLostItsSessions() {
        ann.connect(first);
        bob.connect(coordinator);
        String swap = propose();
        lock();

        EmptyDatabases.endSessionsOf("first");

        both.forEach(party -> party.socket.skipTo(MessageToAgent.Welcome.class));
        releaseAndSettle(swap);
        assertThat(first.isPrimary()).isNotEqualTo(coordinator.isPrimary());
    }

    @Test
    void theNextPrimaryKnowsWhatTheRelayerHasSpentOnAnOwnerUntilTheWindowHasPassed() {
        // It has room for one leg at its dearest, but not for that on top of an earlier claim.
        var budget = new RelayerBudget(RelayerBudget.DEFAULT.total(), 380_000, Duration.ofMinutes(5));
        restart(settings.withRelayerBudget(budget).withLockWindow(Duration.ofMinutes(20)));
        both.forEach(party -> party.connect(first));
        String swap = propose();
        lock();
        releaseAndSettle(swap);
        first.close();
        await().until(coordinator::isPrimary);

        ScriptedOwner cat = new ScriptedOwner(wallet(y));
        List<ScriptedOwner> next = List.of(ann, cat);
        next.forEach(party -> party.connect(coordinator));
        devnet.mint(ann.signer.address(), new Amount(x, BigInteger.TEN));
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(cat.signer));
        Bytes32 second = coordinator.runRound().getFirst();
        next.forEach(ScriptedOwner::accept);
        next.forEach(ScriptedOwner::hearPlan);
        next.forEach(ScriptedOwner::lock);
        next.forEach(party -> party.socket.next(MessageToAgent.AllLocked.class));

        await().pollInterval(Duration.ofMillis(200)).until(() -> {
            next.forEach(ScriptedOwner::release);
            return balance(cat.signer.address(), x) == 10;
        });
        await().until(() ->
                metrics().contains("kula_relayer_declined_total{chain=\"eip155:31338\",limit=\"owner\"} 1.0"));
        assertThat(balance(ann.signer.address(), y)).isEqualTo(10);

        devnet.advanceTo(chainTime().plus(budget.window()).getEpochSecond());
        awaitState("/swaps/" + second, "settled");
    }

    @Test
    void anOfferCancelledAtOneCoordinatorIsNotMatchedAtAnother() {
        both.forEach(party -> party.connect(first));
        Bytes32 id = place(offer(x, 10, y).by(ann.signer));
        assertThat(first.runRound()).isEmpty();
        place(offer(y, 10, x).by(bob.signer));

        send("DELETE", "/api/v1/offers/" + id, Json.write(OfferCancellation.of(id, ann.signer)));

        assertThat(first.runRound()).isEmpty();
    }

    @Test
    void aNewerConnectionReplacesOneAtAnotherCoordinator() {
        StreamClient older = ann.connect(coordinator).socket;

        ann.connect(first);

        assertThat(older.next(MessageToAgent.Problem.class).detail()).contains("has taken this one's place");
    }

    @Test
    void anOwnerWhoseCoordinatorDiesIsNoNoShow() {
        first.close();
        await().until(coordinator::isPrimary);
        first = Coordinator.start(settings);
        ann.connect(coordinator);
        bob.connect(first);
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        Bytes32 id = coordinator.runRound().getFirst();

        first.close();

        try (Storage storage = Storage.open(database, network.market())) {
            ann.hearProposal();
            await().until(() -> storage.swaps().find(id).orElseThrow() instanceof AcceptingState accepting
                    && accepting.window().excused().contains(1 - ann.seat));
        }
    }
}
