package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.BondRequirement;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Bonds are in X, the one priced token. Half of what is held up must be bonded, and a leg of Y counts as 4 X. */
class BondsTest extends OnDevnet {
    private static final Duration MARGIN = Duration.ofDays(1);
    private static final Duration LONG_ENOUGH = Duration.ofDays(2);

    @BeforeEach
    void requireBonds() {
        settings = settings.withBond(new BondRequirement(x, new BigDecimal("0.5"), BigDecimal.valueOf(4), MARGIN))
                .withAcceptWindow(Duration.ofMinutes(5));
        restart(settings);
    }

    private ScriptedOwner party(ChainAsset... assets) {
        return new ScriptedOwner(wallet(assets)).connect(coordinator);
    }

    private static void lock(ScriptedOwner owner, ChainAsset asset, long units, Duration span, Bytes32 label) {
        var amount = new Amount(asset, BigInteger.valueOf(units));
        devnet.mint(owner.signer.address(), amount);
        Bond bond = Bond.of(owner.signer.address(), amount, chainTime().plus(span), RANDOM.nextInt(1 << 16));
        TransactionPublisher publisher = node(asset.chain()).publisher(owner.signer, TransactionStore.NOWHERE);
        publisher.lock(bond.lock(), label);
        await().until(() -> {
            publisher.tend();
            return publisher.isIdle();
        });
    }

    /** Returns once the coordinator has the bond. */
    private void bond(ScriptedOwner owner, long units, Duration span) {
        int before = bondsOf(owner).size();
        lock(owner, x, units, span, network.market());
        await().until(() -> bondsOf(owner).size() == before + 1);
    }

    private JsonNode bondsOf(ScriptedOwner owner) {
        return get("/bonds?owner=" + owner.signer.address()).path("items");
    }

    private String whyWaits(Bytes32 offer) {
        JsonNode unfilled = get("/offers/" + offer).path("unfilled");
        return unfilled.path("reason").asText() + ": " + unfilled.path("detail").asText();
    }

    private List<String> ownersOf(List<Bytes32> swaps) {
        assertThat(swaps).hasSize(1);
        return get("/swaps/" + swaps.getFirst()).at("/proposal/seats").findValuesAsText("owner");
    }

    @Test
    void onlyBondsOfThisMarketInItsAssetThatOutlastTheSwapCount() {
        assertThat(get("/network").path("bond").toString())
                .isEqualTo("{\"asset\":\"%s\",\"share\":\"0.5\",\"unpricedLeg\":\"4\",\"margin\":86400}".formatted(x));
        ScriptedOwner ann = party(x);
        ScriptedOwner bob = party(y);
        bond(ann, 2, LONG_ENOUGH);
        place(offer(x, 10, y).by(ann.signer));
        Bytes32 waiting = place(offer(y, 10, x).by(bob.signer));
        lock(bob, z, 9, LONG_ENOUGH, network.market());
        lock(bob, x, 9, LONG_ENOUGH, Bytes32.keccak256("another market"));
        bond(bob, 9, MARGIN);

        assertThat(coordinator.runRound()).isEmpty();
        assertThat(whyWaits(waiting)).startsWith("no-bond: ").contains("a bond in X");

        // This one lasts a margin from now, but not from the swap's last deadline.
        bond(bob, 9, MARGIN.plusMinutes(3));
        bond(bob, 4, LONG_ENOUGH);
        assertThat(coordinator.runRound()).isEmpty();
        assertThat(coordinator.runRound()).isEmpty();
        assertThat(whyWaits(waiting)).startsWith("low-bond: ").contains("a bond of 5 X", "has 4 X free");

        bond(bob, 1, LONG_ENOUGH);
        assertThat(coordinator.runRound()).hasSize(1);
    }

    @Test
    void aBondIsSharedByItsOwnersSwapsAndAnOwnerThatIsShortKeepsNobodyWaiting() {
        ScriptedOwner ann = party(x, x, x);
        ScriptedOwner bob = party(y, y);
        ScriptedOwner cat = party(y);
        bond(ann, 6, LONG_ENOUGH);
        bond(bob, 9, LONG_ENOUGH);
        bond(cat, 5, LONG_ENOUGH);
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        Bytes32 first = coordinator.runRound().getFirst();
        Bytes32 second = place(offer(y, 10, x).by(bob.signer));
        place(offer(x, 10, y).by(ann.signer));
        assertThat(coordinator.runRound()).isEmpty();

        place(offer(y, 10, x).by(cat.signer));
        assertThat(ownersOf(coordinator.runRound()))
                .containsExactlyInAnyOrder(ann.signer.toString(), cat.signer.toString());
        assertThat(whyWaits(second)).contains("a bond of 5 X", "has 4 X free");

        place(offer(x, 10, y).by(ann.signer));
        assertThat(coordinator.runRound()).isEmpty();
        ann.hearProposal();
        ann.say(new MessageToCoordinator.Decline(first, ann.seat, "no thanks"));
        awaitState("/swaps/" + first, "aborted");
        ScriptedOwner dan = party(x);
        bond(dan, 2, LONG_ENOUGH);
        place(offer(x, 10, y).by(dan.signer));
        assertThat(ownersOf(coordinator.runRound()))
                .containsExactlyInAnyOrder(bob.signer.toString(), dan.signer.toString());
    }

    @Test
    void theBondsOfANoShowNeverCountAgainEvenAfterARestart() {
        restart(settings.withAcceptWindow(Duration.ofSeconds(1)));
        ScriptedOwner ann = party(x);
        ScriptedOwner bob = party(y);
        bond(ann, 2, LONG_ENOUGH);
        bond(bob, 5, LONG_ENOUGH);
        place(offer(x, 10, y).by(ann.signer));
        Bytes32 waiting = place(offer(y, 10, x).by(bob.signer));
        Bytes32 missed = coordinator.runRound().getFirst();
        awaitState("/swaps/" + missed, "aborted");
        assertThat(bondsOf(bob).findValuesAsText("barredBy")).containsExactly(missed.toString());

        devnet.advanceTo(chainTime().plus(Duration.ofHours(1)).getEpochSecond());
        restart(settings);
        bob.connect(coordinator);
        ScriptedOwner cat = party(x);
        bond(cat, 2, LONG_ENOUGH);
        place(offer(x, 10, y).by(cat.signer));
        assertThat(coordinator.runRound()).isEmpty();
        assertThat(whyWaits(waiting)).startsWith("no-bond: ");

        bond(bob, 5, LONG_ENOUGH);
        assertThat(ownersOf(coordinator.runRound()))
                .containsExactlyInAnyOrder(bob.signer.toString(), cat.signer.toString());
    }
}
