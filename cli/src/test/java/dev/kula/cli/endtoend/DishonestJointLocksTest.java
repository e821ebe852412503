package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.RpcAnswer;
import dev.kula.testnodes.RpcCall;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.web3j.utils.Numeric;

/** The counterparty has seat 1 and the wallet seat 0. Leg 0 is the wallet's, and leg 1 pays it. */
class DishonestJointLocksTest extends AgainstDishonestCoordinator {
    @Override
    boolean hasJointLocks() {
        return true;
    }

    private JointLayout.Group lock(ChainId chain, List<Integer> legs, Address... crossingRecipients) {
        return new JointLayout.Group(
                market.network.jointContract(chain).orElseThrow(), legs, List.of(crossingRecipients));
    }

    private ScriptedSwap swap(Bytes32 offer, String gets, List<Integer> inner, JointLayout.Group... locks) {
        return draft(offer, Role.FOLLOWER)
                .followerDeadline(now().plus(REACTION_TIME.multipliedBy(inner.size() == 2 ? 2 : 4)))
                .gives(amount("100 DAI"), 1)
                .gets(amount(gets), 1)
                .joint(new JointLayout(now().plus(REACTION_TIME.dividedBy(2)), inner, List.of(locks)))
                .build();
    }

    private ScriptedSwap direct(Bytes32 offer) {
        return swap(offer, "10 SHARE", List.of(0, 1), lock(Devnet.FIRST, List.of(0, 1)));
    }

    private ScriptedSwap crossing(Bytes32 offer, List<Integer> inner, Address waiver) {
        return swap(
                offer,
                "100 USDC",
                inner,
                lock(Devnet.FIRST, List.of(0), counterparty.signer.address()),
                lock(Devnet.SECOND, List.of(1), waiver));
    }

    @Test
    void aSignatureThatIsHeldBackPastAnAbortAndARestartCannotOverdrawTheOffer() {
        Bytes32 offer = wallet.offer("100 DAI", "10 SHARE");
        ScriptedSwap lapsing;
        try (KulaProcess first = wallet.startAgent()) {
            lapsing = direct(offer);
            assertThat(lapsing.proposeAndPlan() && lapsing.walletSigns())
                    .as(this::logs)
                    .isTrue();
            lapsing.abort();
            assertThat(direct(offer).propose()).isEmpty();
            first.says("called off");
        }
        KulaProcess agent = wallet.startAgent();
        assertThat(direct(offer).propose()).isEmpty();

        advanceTo(lapsing.outgoing().getFirst().lockBy());
        agent.says("aborted with nothing locked");
        ScriptedSwap late = direct(offer);
        assertThat(late.proposeAndPlan() && late.walletSigns()).as(this::logs).isTrue();
        late.abort();
        late.counterpartyMakesJointLocks();

        agent.says("settled");
        assertThat(direct(offer).propose()).isEmpty();
        assertThat(List.of(market.balance(1, "DAI"), market.balance(1, "SHARE")))
                .containsExactly("999900", "1010");
    }

    @Test
    void forgedLayoutsAreDeclinedAndAPayoutThatWasLeftOutIsFetchedAfterARestart() {
        Bytes32 offer = wallet.offer("100 DAI", "100 USDC");
        ScriptedSwap swap = crossing(offer, List.of(), HonestWallet.ADDRESS);
        try (KulaProcess first = wallet.startAgent()) {
            assertThat(crossing(offer, List.of(0), HonestWallet.ADDRESS).propose())
                    .isEmpty();
            assertThat(crossing(offer, List.of(), counterparty.signer.address()).propose())
                    .isEmpty();
            first.says("not all in one lock").says("without this seat's waiver");

            assertThat(swap.proposeAndPlan() && swap.walletSigns())
                    .as(this::logs)
                    .isTrue();
            swap.counterpartyMakesJointLocks();
            swap.obtainSecret();
            claimBothWithoutPaying(swap);
        }
        assertThat(market.balance(1, "USDC")).isEqualTo("1000000");

        wallet.startAgent();
        awaitPayout();
    }

    @Test
    void aBlockWhoseLogsCannotBeReadDoesNotHideAnOwedPayoutFromRescue() throws IOException {
        // The claim's block has three logs, of which one says that payouts are owed.
        NodeProfile capsResults = (call, node) -> {
            RpcAnswer answer = node.forward(call);
            return call.method().equals("eth_getLogs")
                            && answer.body().path("result").size() > 2
                    ? RpcAnswer.error(-32005, "query returned more than 2 results")
                    : answer;
        };
        try (var proxy = new NodeProxy(market.devnet.node(Devnet.FIRST).rpc(), capsResults)) {
            wallet = walletInNewMarket(market.network.withChains(
                    chain -> chain.id().equals(Devnet.FIRST) ? chain.withRpc(List.of(proxy.rpc())) : chain));
            JointLayout.Group both = lock(Devnet.FIRST, List.of(0, 1), counterparty.signer.address());
            ScriptedSwap swap = draft(wallet.offer("100 DAI", "10 SHARE"), Role.FOLLOWER)
                    .withOneDeadline()
                    .gives(amount("100 DAI"), 1)
                    .gets(amount("10 SHARE"), 1)
                    .joint(new JointLayout(now().plus(REACTION_TIME.dividedBy(2)), List.of(0), List.of(both)))
                    .build();
            KulaProcess agent = wallet.startAgent();
            assertThat(swap.proposeAndPlan() && swap.walletSigns())
                    .as(this::logs)
                    .isTrue();
            agent.close();
            swap.counterpartyMakesJointLocks();
            counterparty.claimWithoutPaying(swap.incoming().getFirst().joint().orElseThrow(), swap.allSecrets());
            market.devnet.node(Devnet.FIRST).mine();

            wallet.startRescue();

            happens(KulaProcess.PATIENCE, () -> market.balance(1, "SHARE").equals("1010"));
            assertThat(market.balance(1, "SHARE")).as(this::logs).isEqualTo("1010");
        }
    }

    @Test
    void aPayoutThatWasLeftOutIsFetchedThoughAServerAnswersFromAnOldBlock() throws IOException {
        String oldBlock = Numeric.encodeQuantity(BigInteger.valueOf(counterparty.newestBlock(Devnet.SECOND)));
        NodeProfile lagging = (call, node) -> {
            if (!call.method().equals("eth_call")
                    || !call.params().path(1).asText().equals("latest")) {
                return node.forward(call);
            }
            ArrayNode params = call.params().deepCopy();
            params.set(1, oldBlock);
            return node.forward(new RpcCall(call.method(), params, call.authorization()));
        };
        try (var proxy = new NodeProxy(market.devnet.node(Devnet.SECOND).rpc(), lagging)) {
            wallet = walletInNewMarket(market.network.withChains(
                    chain -> chain.id().equals(Devnet.SECOND) ? chain.withRpc(List.of(proxy.rpc())) : chain));
            ScriptedSwap swap = crossing(wallet.offer("100 DAI", "100 USDC"), List.of(), HonestWallet.ADDRESS);
            wallet.startAgent();
            assertThat(swap.proposeAndPlan() && swap.walletSigns())
                    .as(this::logs)
                    .isTrue();
            swap.counterpartyMakesJointLocks();
            swap.obtainSecret();
            claimBothWithoutPaying(swap);

            awaitPayout();
        }
    }

    private void claimBothWithoutPaying(ScriptedSwap swap) {
        for (LockTerms leg : List.of(swap.incoming().getFirst(), swap.outgoing().getFirst())) {
            counterparty.claimWithoutPaying(leg.joint().orElseThrow(), swap.allSecrets());
        }
        swap.letWalletThink();
    }

    private void awaitPayout() {
        await().atMost(KulaProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> {
                    passGrace();
                    assertThat(market.balance(1, "USDC")).as(this::logs).isEqualTo("1000100");
                });
    }

    @Test
    void aFollowerClaimsItsJointLockWithTheSecretsFromTheOtherChain() {
        ScriptedSwap swap = crossing(wallet.offer("100 DAI", "100 USDC"), List.of(), HonestWallet.ADDRESS);
        wallet.startAgent();
        assertThat(swap.proposeAndPlan() && swap.walletSigns()).as(this::logs).isTrue();
        swap.counterpartyMakesJointLocks();
        swap.obtainSecret();

        LockTerms paid = swap.outgoing().getFirst();
        advanceTo(paid.deadline().minusSeconds(30));
        counterparty.claimWithoutPaying(paid.joint().orElseThrow(), swap.allSecrets());
        letWalletClaim(swap);

        assertThat(market.balance(1, "USDC")).as(this::logs).isEqualTo("1000100");
    }
}
