package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.coordinator.store.Storage;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Rings in which each owner gives ten of one token for ten of the one before it. */
class JointSettlementTest extends OnDevnet {
    private static ChainAsset permitted;
    private static ChainAsset w;

    private final List<ScriptedOwner> ring = new ArrayList<>();
    private List<ChainAsset> assets;
    private String swap;

    @BeforeAll
    static void deployTokens() {
        permitted = devnet.deployErc20WithPermit(Devnet.FIRST, "P", 0);
        w = devnet.deployErc20(Devnet.SECOND, "W", 0);
    }

    /** The owner of the token that takes permits has no ether. The others have approved theirs, unless left out. */
    private void propose(List<ChainAsset> given, ChainAsset... unapproved) {
        assets = given;
        for (int at = 0; at < given.size(); at++) {
            ChainAsset asset = given.get(at);
            Signer signer = asset.equals(permitted) ? Signer.random(RANDOM) : wallet(asset);
            if (asset.equals(permitted)) {
                devnet.mint(signer.address(), new Amount(asset, BigInteger.TEN));
            } else if (!List.of(unapproved).contains(asset)) {
                devnet.approveJoint(signer.address(), asset);
            }
            ring.add(new ScriptedOwner(signer).takingJointLocks().connect(coordinator));
            place(offer(asset, 10, wantedBy(at)).by(signer));
        }
        swap = "/swaps/" + coordinator.runRound().getFirst();
    }

    private void plan(List<ChainAsset> given, ChainAsset... unapproved) {
        propose(given, unapproved);
        ring.forEach(ScriptedOwner::accept);
        ring.forEach(ScriptedOwner::hearPlan);
    }

    private ChainAsset wantedBy(int at) {
        return assets.get(Math.floorMod(at - 1, assets.size()));
    }

    private void awaitEveryonePaid() {
        await().until(() -> IntStream.range(0, ring.size())
                .allMatch(at -> balance(ring.get(at).signer.address(), wantedBy(at)) == 10));
    }

    private List<String> noShows() {
        return get(swap).path("noShows").findValuesAsText("owner");
    }

    /** Owners 0 and 2 cross. The inner seats sign and go offline. */
    private void lockOverTwoChains() {
        plan(List.of(x, permitted, y, w));
        ring.forEach(ScriptedOwner::sign);
        Stream.of(1, 3).forEach(at -> ring.get(at).socket.hangUp());
        Stream.of(0, 2).forEach(at -> ring.get(at).socket.skipTo(MessageToAgent.AllLocked.class));
    }

    @Test
    void aRingOnOneChainSettlesInOneTransactionThoughAnOwnerHasNoEther() {
        plan(List.of(x, permitted, z));
        ring.forEach(ScriptedOwner::sign);

        JsonNode view = awaitState(swap, "settled");

        awaitEveryonePaid();
        assertThat(view.path("direct").asBoolean()).isTrue();
        assertThat(view.has("hashlock")).isFalse();
        assertThat(view.path("steps").findValuesAsText("state")).containsExactly("accepting", "locking", "settled");
        assertThat(view.findValuesAsText("lockTx"))
                .hasSize(3)
                .containsOnly(view.findValue("closeTx").asText());
        assertThat(get("/locks/" + view.findValue("lock").asText()).path("jointLegs"))
                .hasSize(3);
        assertThat(get("/offers?state=filled").path("items")).hasSize(3);
    }

    @Test
    void theRelayerPaysAnOfflineInnerSeatThatAPartysOwnClaimLeftOwed() {
        lockOverTwoChains();
        List<Secret> secrets = List.of(ring.get(0).secret, ring.get(2).secret);

        ring.get(2).claim(secrets);

        JsonNode view = awaitState(swap, "settled");
        awaitEveryonePaid();
        assertThat(Set.copyOf(view.findValuesAsText("lockTx"))).hasSize(2);
        assertThat(view.at("/proposal/joint/innerSeats")).hasSize(2);
    }

    @Test
    void aCrossingSeatThatBacksOutIsBarredAndEveryLegGoesBack() {
        lockOverTwoChains();

        ring.get(2).giveUp();
        ring.get(0).socket.skipTo(MessageToAgent.Abort.class);
        ring.get(0).giveUp();

        awaitState(swap, "refunded");
        for (int at = 0; at < ring.size(); at++) {
            assertThat(balance(ring.get(at).signer.address(), assets.get(at))).isEqualTo(10);
        }
        assertThat(noShows()).containsExactly(ring.get(2).signer.address().toString());
        coordinator.close();
        try (Storage storage = Storage.open(settings.database(), network.market())) {
            assertThat(storage.bans().bannedAt(chainTime()))
                    .containsExactly(ring.get(2).signer.address());
        }
    }

    @Test
    void aSignedLegThatCannotBeTakenIsSentOnceItCan() {
        plan(List.of(x, z), z);
        ring.forEach(ScriptedOwner::sign);
        ring.getFirst().socket.next(MessageToAgent.Signatures.class);

        devnet.approveJoint(ring.get(1).signer.address(), z);

        awaitEveryonePaid();
    }

    @Test
    void aPartySendsTheLockThatTheRelayerHasNoBudgetFor() {
        restart(settings.withRelayerBudget(new RelayerBudget(1_000_000, 10_000, Duration.ofDays(1))));
        plan(List.of(x, z));
        ring.forEach(ScriptedOwner::sign);
        ScriptedOwner first = ring.getFirst();
        var signed = new SignedJointLock(
                first.plan.jointLocks().getFirst(),
                first.socket.next(MessageToAgent.Signatures.class).signatures());
        await().until(() -> metrics().matches("(?s).*kula_relayer_declined_total\\{[^}]*owner\"} 1.*"));
        assertThat(balance(first.signer.address(), x)).isEqualTo(10);

        node(Devnet.FIRST).publisher(first.signer, TransactionStore.NOWHERE).lock(signed, 1_000_000);

        awaitState(swap, "settled");
    }

    @Test
    void anOfferThatIsCancelledAfterItsAcceptanceStopsTheSwapBeforeThePlan() {
        propose(List.of(x, z));
        ScriptedOwner first = ring.getFirst();
        first.accept();
        Bytes32 offer = first.proposal.seats().get(first.seat).offers().getFirst();
        assertThat(send("DELETE", "/api/v1/offers/" + offer, Json.write(OfferCancellation.of(offer, first.signer)))
                        .status())
                .isEqualTo(200);

        ring.get(1).accept();

        assertThat(ring.get(1).socket.next(MessageToAgent.Abort.class).reason()).contains("its offer has closed");
        assertThat(noShows()).isEmpty();
    }

    @Test
    void aHashThatAnotherPlanShowedIsRefused() {
        lockOverTwoChains();
        Bytes32 copied = ring.getFirst().secret.hash();
        var cheat = new ScriptedOwner(wallet(x)).connect(coordinator);
        var other = new ScriptedOwner(wallet(z)).connect(coordinator);
        place(offer(x, 10, z).by(cheat.signer));
        place(offer(z, 10, x).by(other.signer));
        Bytes32 second = coordinator.runRound().getFirst();
        cheat.hearProposal();

        cheat.say(new MessageToCoordinator.Accept(ProposalAcceptance.of(second, cheat.seat, copied, cheat.signer)));

        assertThat(cheat.socket.next(MessageToAgent.Problem.class).detail()).contains("another swap");
    }
}
