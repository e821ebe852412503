package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.MessageToAgent;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Ann gives X for Y, Bob Y for Z, and Cat Z for X. Bob gives only 4, so the others' offers fill in part. */
class SettlementTest extends OnDevnet {
    private final ScriptedOwner ann = new ScriptedOwner(wallet(x));
    private final ScriptedOwner bob = new ScriptedOwner(wallet(y));
    private final ScriptedOwner cat = new ScriptedOwner(wallet(z));
    private final List<ScriptedOwner> everyone = List.of(ann, bob, cat);
    private Bytes32 annsOffer;
    private Bytes32 bobsOffer;
    private String swap;

    @BeforeEach
    void plan() {
        everyone.forEach(party -> party.connect(coordinator));
        annsOffer = place(offer(x, 10, y).by(ann.signer));
        bobsOffer = place(offer(y, 4, z).by(bob.signer));
        place(offer(z, 10, x).by(cat.signer));
        swap = "/swaps/" + coordinator.runRound().getFirst();
        everyone.forEach(ScriptedOwner::accept);
        everyone.forEach(ScriptedOwner::hearPlan);
    }

    private ScriptedOwner leader() {
        return everyone.stream().filter(ScriptedOwner::leads).findFirst().orElseThrow();
    }

    private void lockAndReleaseFollowers() {
        everyone.forEach(ScriptedOwner::lock);
        everyone.forEach(party -> party.socket.next(MessageToAgent.AllLocked.class));
        everyone.stream().filter(party -> !party.leads()).forEach(ScriptedOwner::release);
        assertThat(leader().socket.next(MessageToAgent.Secrets.class).secrets()).hasSize(2);
    }

    private void abortAt(Instant time) {
        devnet.advanceTo(time.getEpochSecond());
        everyone.forEach(party -> party.socket.next(MessageToAgent.Abort.class));
    }

    private void assertEveryoneWasPaid() {
        awaitState(swap, "settled");
        assertThat(List.of(
                        balance(ann.signer.address(), y),
                        balance(bob.signer.address(), z),
                        balance(cat.signer.address(), x)))
                .containsOnly(4L);
    }

    private JsonNode legPaidBy(ScriptedOwner party) {
        return get("/locks/" + party.plan.outgoing(party.seat).getFirst().id());
    }

    @Test
    void theRelayerClaimsEachChainsLegsInOneTransactionAndTheRestOfAnOfferStaysOpen() {
        lockAndReleaseFollowers();
        String beforeRelease = get(swap).toString();
        leader().release();

        assertEveryoneWasPaid();
        JsonNode view = get(swap);
        assertThat(view.path("hashlock").asText()).isEqualTo(ann.plan.hashlock().toString());
        assertThat(view.path("legs").findValuesAsText("state")).containsOnly("claimed");
        assertThat(Set.copyOf(view.findValuesAsText("lockTx"))).hasSize(3);
        assertThat(legPaidBy(ann).path("closeTx"))
                .isEqualTo(legPaidBy(cat).path("closeTx"))
                .isNotEqualTo(legPaidBy(bob).path("closeTx"));
        everyone.forEach(party -> assertThat(beforeRelease + view)
                .doesNotContain(party.secret.value().toString()));
        assertThat(get("/offers/" + bobsOffer).path("state").asText()).isEqualTo("filled");
        assertThat(get("/offers/" + annsOffer).path("state").asText()).isEqualTo("open");

        place(offer(y, 100, z).by(bob.signer));
        assertThat(get("/swaps/" + coordinator.runRound().getFirst())
                        .path("legs")
                        .findValuesAsText("amount"))
                .containsOnly("6");
    }

    @Test
    void aSwapOutlivesARestartOfTheCoordinator() {
        lockAndReleaseFollowers();

        restart(settings);
        assertThat(get("/offers/" + annsOffer)
                        .at("/reserved/given")
                        .path(x.toString())
                        .asText())
                .isEqualTo("4");
        ScriptedOwner leader = leader().hello(coordinator);
        leader.hearPlan();
        leader.socket.next(MessageToAgent.AllLocked.class);
        assertThat(leader.socket.next(MessageToAgent.Secrets.class).secrets()).hasSize(2);
        leader.socket.next(MessageToAgent.Welcome.class);
        leader.release();

        assertEveryoneWasPaid();
    }

    @Test
    void withoutARelayerTheAgentsGetTheSecretsAndClaimForThemselves() {
        lockAndReleaseFollowers();
        restart(settings.withRelayer(null));
        ScriptedOwner leader = leader().hello(coordinator);
        leader.socket.skipTo(MessageToAgent.Welcome.class);
        leader.release();
        leader.socket.next(MessageToAgent.Secrets.class);

        everyone.forEach(party -> party.claim(party.hello(coordinator)
                .socket
                .next(MessageToAgent.Secrets.class)
                .secrets()));

        assertEveryoneWasPaid();
    }

    @Test
    void whenOneNeverLocksOnlyTheLegOwedToItWaitsAndItsLateLockIsRefundedToo() {
        ann.lock();
        cat.lock();
        await().until(() -> Collections.frequency(get(swap).findValuesAsText("state"), "locked") == 2);
        abortAt(ann.proposal.releaseBy());
        ann.giveUp();
        cat.giveUp();

        await().until(() -> balance(ann.signer.address(), x) == 10);
        assertThat(legPaidBy(cat).path("state").asText()).isEqualTo("locked");
        assertThat(get(swap).path("reason").asText())
                .isEqualTo("the coordinator did not see seat " + bob.seat + " lock in time");
        await().until(() -> get("/offers/" + annsOffer).at("/reserved/given").isEmpty());

        bob.lock();
        await().until(() -> legPaidBy(bob).path("state").asText().equals("refunded"));
        assertThat(get(swap).path("state").asText()).isEqualTo("aborting");
        devnet.advanceTo(legPaidBy(cat).path("deadline").asLong());

        assertThat(awaitState(swap, "refunded").findValuesAsText("closeTx")).hasSize(3);
        assertThat(List.of(balance(bob.signer.address(), y), balance(cat.signer.address(), z)))
                .containsOnly(10L);
    }

    @Test
    void aLockThatLandsAfterTheSwapHasAbortedIsRefundedAndShown() {
        abortAt(ann.proposal.releaseBy());
        ann.giveUp();
        awaitState(swap, "aborted");

        bob.lock();

        awaitState(swap, "refunded");
        assertThat(legPaidBy(bob).has("closeTx")).isTrue();
        assertThat(balance(bob.signer.address(), y)).isEqualTo(10);
    }

    @Test
    void whenTheLeaderClaimsAfterAnAbortTheRelayerClaimsTheRest() {
        lockAndReleaseFollowers();
        abortAt(ann.proposal.releaseBy());

        leader().claim(everyone.stream().map(party -> party.secret).toList());

        assertEveryoneWasPaid();
    }
}
