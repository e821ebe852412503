package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.coordinator.store.Storage;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.web3j.protocol.core.DefaultBlockParameterName;

/** The coordinator proposes nothing that an agent would decline for its gas, and is not held up by such swaps. */
class OfferGasTest extends OnDevnet {
    /** Pays for two swaps, so that less than half of an offer is dust. */
    private static final GasBudget TWO_SWAPS = new GasBudget(2 * GasBudget.SIMPLEST_SWAP, 1_000_000);

    private final ScriptedOwner ann = new ScriptedOwner(wallet(x));

    private ScriptedOwner party(ChainAsset asset) {
        return new ScriptedOwner(wallet(asset)).connect(coordinator);
    }

    private Bytes32 sell(GasBudget budget, long least) {
        ann.connect(coordinator);
        return place(offer(x, 10, y)
                .with(draft -> draft.budget = budget)
                .with(draft -> draft.give = List.of(draft.give.getFirst().withMin(BigInteger.valueOf(least))))
                .by(ann.signer));
    }

    private ScriptedOwner buy(long units) {
        ScriptedOwner buyer = party(y);
        place(offer(y, units, x).by(buyer.signer));
        return buyer;
    }

    private List<String> amountsOf(List<Bytes32> swaps) {
        return swaps.stream()
                .flatMap(swap -> get("/swaps/" + swap).path("legs").findValuesAsText("amount").stream())
                .toList();
    }

    private List<Bytes32> threeRounds() {
        return Stream.generate(coordinator::runRound)
                .limit(3)
                .flatMap(List::stream)
                .toList();
    }

    private String reasonOf(Bytes32 offer) {
        return get("/offers/" + offer).at("/unfilled/reason").asText();
    }

    @Test
    void dustIsNotProposedAndTheNextRoundLooksPastIt() {
        restart(settings.withRoundInterval(Duration.ofMillis(20)));
        Bytes32 offer = sell(TWO_SWAPS, 0);
        buy(1);

        await().until(() -> reasonOf(offer).equals("minimum-not-met"));
        assertThat(get("/swaps").path("items")).isEmpty();

        buy(6);
        ann.hearProposal();
        assertThat(ann.proposal.fillOf(offer).givenOf(x)).isEqualTo(6);
    }

    @Test
    void aSplitWithTooManyLegsGivesWayToOneThatTheOfferCanAfford() {
        sell(new GasBudget(50_000_000, 2 * GasBudget.OUTGOING_LEG), 10);
        Stream.of(4, 3, 3).forEach(this::buy);
        assertThat(coordinator.runRound()).isEmpty();
        assertThat(get("/rounds").at("/items/0/value").asDouble()).isPositive();

        buy(6);

        assertThat(amountsOf(threeRounds())).containsExactlyInAnyOrder("6", "6", "4", "4");
    }

    @Test
    void aSplitThatTheChainCouldNotPayOutInTimeGivesWayToOneThatItCan() {
        LocalNode payouts = devnet.node(y.chain());
        long usual = payouts.web3j()
                .ethGetBlockByNumber(DefaultBlockParameterName.LATEST, false)
                .sendAsync()
                .join()
                .getBlock()
                .getGasLimit()
                .longValueExact();
        sell(GasBudget.DEFAULT, 10);
        Stream.of(4, 3, 3).forEach(this::buy);
        ScriptedOwner late = party(y);
        try {
            // Two such blocks hold two claims.
            payouts.call("evm_setBlockGasLimit", "0x" + Long.toHexString(500_000));
            payouts.mine();
            assertThat(coordinator.runRound()).isEmpty();

            place(offer(y, 6, x).by(late.signer));

            assertThat(amountsOf(threeRounds())).containsExactlyInAnyOrder("6", "6", "4", "4");
        } finally {
            payouts.call("evm_setBlockGasLimit", "0x" + Long.toHexString(usual));
            payouts.mine();
        }
    }

    @Test
    void swapsBeyondWhatMayBeWastedAtOnceWaitTheirTurn() {
        sell(new GasBudget(50_000_000, GasBudget.OUTGOING_LEG), 0);
        List<ScriptedOwner> buyers = List.of(buy(5), buy(5));

        assertThat(coordinator.runRound()).hasSize(1);
        assertThat(coordinator.runRound()).isEmpty();

        ann.hearProposal();
        ScriptedOwner first = buyers.stream()
                .filter(buyer -> !ann.proposal.seatsOf(buyer.signer.address()).isEmpty())
                .findFirst()
                .orElseThrow();
        first.hearProposal();
        first.say(new MessageToCoordinator.Decline(first.proposal.id(), first.seat, "no"));
        awaitState("/swaps/" + first.proposal.id(), "aborted");
        assertThat(coordinator.runRound()).hasSize(1);
    }

    @Test
    void anOfferThatHasWastedItsGasStaysOutAfterARestartAndSaysWhy() {
        Bytes32 offer = sell(new GasBudget(50_000_000, GasBudget.OUTGOING_LEG), 0);
        List<ScriptedOwner> both = List.of(ann, buy(10));
        coordinator.runRound();
        both.forEach(ScriptedOwner::accept);
        both.forEach(ScriptedOwner::hearPlan);
        ann.lock();
        both.getLast().giveUp();
        await().until(() -> reasonOf(offer).equals("gas-spent"));
        devnet.advanceTo(ann.proposal.releaseBy().plus(Duration.ofHours(1)).getEpochSecond());
        await().until(() -> get("/offers/" + offer).at("/reserved/given").isEmpty());
        awaitState("/swaps/" + ann.plan.id(), "refunded");

        coordinator.close();
        try (Storage storage = Storage.open(settings.database(), network.market())) {
            assertThat(storage.swaps().live()).isEmpty();
        }
        coordinator = Coordinator.start(settings);
        ann.connect(coordinator);
        buy(10);

        assertThat(coordinator.runRound()).isEmpty();
        assertThat(reasonOf(offer)).isEqualTo("gas-spent");
        sell(GasBudget.DEFAULT, 0);
        assertThat(coordinator.runRound()).hasSize(1);
    }
}
