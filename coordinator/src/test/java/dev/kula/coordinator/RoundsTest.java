package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Leg;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RoundsTest extends OnDevnet {

    private ScriptedOwner party(ChainAsset... assets) {
        return new ScriptedOwner(wallet(assets)).connect(coordinator);
    }

    @Test
    void anOfferTakesPartOnlyWhileItsAgentIsConnectedAndItOutlivesTheAcceptWindow() {
        restart(settings.withAcceptWindow(Duration.ofMinutes(10)));
        ScriptedOwner ann = party(x);
        ScriptedOwner bob = party(y);
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x)
                .with(draft -> draft.expiry = chainTime().plusSeconds(300))
                .by(bob.signer));
        assertThat(coordinator.runRound()).isEmpty();

        bob.socket.hangUp();
        place(offer(y, 10, x).by(bob.signer));
        assertThat(coordinator.runRound()).isEmpty();

        bob.connect(coordinator);
        assertThat(coordinator.runRound()).hasSize(1);
    }

    @Test
    void fundsInFlightAreNotPromisedTwiceAndTheOthersMatchAgainWithoutOneThatDeclines() {
        ScriptedOwner ann = party(x);
        ScriptedOwner bob = party(y);
        ScriptedOwner cat = party(z);
        Bytes32 reserved = place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        Bytes32 first = coordinator.runRound().getFirst();
        place(offer(x, 10, z).by(ann.signer));
        place(offer(z, 10, x).by(cat.signer));

        assertThat(coordinator.runRound()).isEmpty();
        assertThat(get("/offers/" + reserved)
                        .at("/reserved/given")
                        .path(x.toString())
                        .asText())
                .isEqualTo("10");

        bob.hearProposal();
        bob.say(new MessageToCoordinator.Decline(first, bob.seat, "no thanks"));
        assertThat(awaitState("/swaps/" + first, "aborted").path("reason").asText())
                .endsWith("no thanks");

        assertThat(get("/swaps/" + coordinator.runRound().getFirst()).findValuesAsText("owner"))
                .containsExactlyInAnyOrder(ann.signer.toString(), cat.signer.toString());
    }

    @Test
    void fundsThatHaveLeftSinceIntakeAreNotProposed() {
        ScriptedOwner ann = party(x);
        ScriptedOwner bob = party(y);
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        var elsewhere = new LockTerms(
                ann.signer.address(),
                bob.signer.address(),
                new Amount(x, BigInteger.valueOf(7)),
                network.market(),
                Instant.ofEpochSecond(1L << 35),
                0);
        node(x.chain()).publisher(ann.signer, TransactionStore.NOWHERE).lock(elsewhere, network.market());
        await().until(() -> balance(ann.signer.address(), x) == 3);

        assertThat(get("/swaps/" + coordinator.runRound().getFirst())
                        .path("legs")
                        .findValuesAsText("amount"))
                .containsExactly("3", "3");
    }

    @Test
    void roundsRestWhileNothingChangesAndNoticeEtherAboveTheGasReserve() {
        restart(settings.withRoundInterval(Duration.ofMillis(20)));
        ChainAsset ether = ChainAsset.nativeOf(x.chain());
        ScriptedOwner ann = party();
        place(offer(ether, 10, y).by(ann.signer));
        place(offer(y, 10, ether).by(party(y).signer));
        JsonNode rounds = await().until(
                        () -> get("/rounds"),
                        page -> page.findValuesAsText("offers").contains("2"));

        await().during(Duration.ofMillis(300)).until(() -> get("/rounds").equals(rounds));
        devnet.mint(ann.signer.address(), new Amount(ether, BigInteger.TWO));

        ann.hearProposal();
        assertThat(ann.proposal.legs()).map(Leg::amount).containsOnly(BigInteger.TWO);
    }

    @Test
    void aRelayJoinsAnOwnersOffersIntoOneSeatAndHasNoLock() {
        var relay = new RelayAsset("%either");
        ScriptedOwner ann = party(x);
        place(offer(x, 1, relay).by(ann.signer));
        place(offer(relay, 1, y).by(ann.signer));
        place(offer(y, 1, x).by(party(y).signer));

        JsonNode swap = get("/swaps/" + coordinator.runRound().getFirst());

        assertThat(swap.at("/proposal/seats")).hasSize(2);
        assertThat(swap.path("legs"))
                .hasSize(3)
                .allMatch(leg -> leg.has("state") != leg.path("asset").asText().equals("%either"));
    }
}
