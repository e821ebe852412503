package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.network.Finality;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProxy;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Attacks on an agent that keeps running. */
class DishonestCoordinatorTest extends AgainstDishonestCoordinator {
    @ParameterizedTest
    @EnumSource
    void anHonestScriptSettles(Role role) {
        Bytes32 offer = wallet.offer("100 DAI", "100 USDC");
        wallet.startAgent();
        ScriptedSwap swap = swap(offer, role, "100 DAI", "100 USDC").untilReleased();
        swap.shareSecrets();

        assertPaid(swap);
        assertThat(market.balance(1, "DAI")).isEqualTo("999900");
        assertThat(market.balance(1, "USDC")).isEqualTo("1000100");
    }

    @Test
    void aTradeWhoseOfferIsRefusedInMidSwapIsPaidBeforeItExits() {
        var answer = new CompletableFuture<Void>();
        CompletableFuture<Bytes32> posted = wallet.coordinator.holdPostsUntil(answer);
        KulaProcess first = wallet.startTrade("1 ETH", "3000 USDC");
        await().atMost(KulaProcess.PATIENCE).until(() -> posted.isDone() && wallet.coordinator.hellos() > 0);
        ScriptedSwap swap =
                swap(posted.join(), Role.FOLLOWER, "1 ETH", "3000 USDC").untilReleased();
        wallet.coordinator.refusePosts();
        answer.complete(null);
        first.says("Keep the agent running").close();

        // The next trade inherits the swap, and its own offer is refused at once.
        KulaProcess second = wallet.startTrade("1 DAI", "1 USDC").says("Finishing the wallet's swaps");

        assertPaid(swap);
        assertThat(second.status()).isEqualTo(1);
        assertThat(second.err()).contains("the coordinator refused").doesNotContain("AT RISK");
    }

    @Test
    void anAbortedLockThatIsStillPendingCannotTakeTheGasForAClaim() {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        node.call("anvil_setNextBlockBaseFeePerGas", "0x7");
        setBalance("10 ETH");
        Bytes32 offer = wallet.offer("6 ETH", "18000 DAI");
        wallet.startAgent();
        // Its refund comes too late to pay for the other swap's claim.
        ScriptedSwap aborted = draft(offer, Role.FOLLOWER)
                .gives(amount("4 ETH"), 1)
                .gets(amount("12000 DAI"), 1)
                .laterBy(REACTION_TIME.multipliedBy(10))
                .build();
        ScriptedSwap second = draft(offer, Role.FOLLOWER)
                .gives(amount("5.9987 ETH"), 1)
                .gets(amount("1500 DAI"), 12)
                .build();

        node.call("evm_setIntervalMining", 0);
        node.call("evm_setAutomine", false);
        assertThat(aborted.proposeAndPlan()).as(this::logs).isTrue();
        aborted.letWalletThink();
        aborted.abort();
        boolean accepted = second.proposeAndPlan();
        second.letWalletThink();
        node.mine();
        node.call("evm_setAutomine", true);

        if (accepted && second.walletLocks()) {
            second.counterpartyLocks();
            second.askForSecret();
        }
        assertPaidOrNotPaying(aborted, second);
    }

    @Test
    void anEndlessAnswerToACancellationDoesNotStopAClaim() {
        Bytes32 offer = wallet.offer("1 ETH", "3000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.FOLLOWER, "1 ETH", "3000 USDC").untilReleased();
        // An offer whose post fails is cancelled at the agent's next welcome.
        wallet.coordinator.refusePosts();
        assertThat(wallet.tryOffer("1 DAI", "1 USDC").status()).isEqualTo(1);

        wallet.coordinator.floodAnswersTo(request -> request.method().name().equals("DELETE"));
        awaitEndOfFloods(agent, () -> wallet.coordinator.say(new MessageToAgent.Welcome()));

        assertPaid(swap);
    }

    @Test
    void anEndlessAnswerToTheHandshakeDoesNotStopAClaim() {
        Bytes32 offer = wallet.offer("1 ETH", "3000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.FOLLOWER, "1 ETH", "3000 USDC").untilReleased();

        wallet.coordinator.floodAnswersTo(request -> true);
        wallet.coordinator.dropStream();
        awaitEndOfFloods(agent, () -> {});

        assertPaid(swap);
    }

    /** There are several, because an agent may survive one by the luck of which thread runs out of memory. */
    private void awaitEndOfFloods(KulaProcess agent, Runnable provoke) {
        await().atMost(KulaProcess.PATIENCE).until(() -> {
            provoke.run();
            return wallet.coordinator.floodsEnded() >= 4 || agent.err().matches("(?is).*out ?of ?memory.*");
        });
    }

    @ParameterizedTest(name = "restarted meanwhile: {0}")
    @ValueSource(booleans = {false, true})
    void stalledFinalityOnNodesThatKeepLittleStateDoesNotStopAClaim(boolean restarts) throws IOException {
        Map<ChainId, GethNodeProfile> profiles =
                Map.of(Devnet.FIRST, new GethNodeProfile(), Devnet.SECOND, new GethNodeProfile());
        Runnable finalizeHeads =
                () -> profiles.forEach((chain, geth) -> geth.stallFinalityAt(counterparty.newestBlock(chain)));
        try (var first = new NodeProxy(market.devnet.node(Devnet.FIRST).rpc(), profiles.get(Devnet.FIRST));
                var second = new NodeProxy(market.devnet.node(Devnet.SECOND).rpc(), profiles.get(Devnet.SECOND))) {
            wallet = walletInNewMarket(market.network.withChains(chain -> chain.withFinality(new Finality.Finalized())
                    .withRpc(List.of((chain.id().equals(Devnet.FIRST) ? first : second).rpc()))));
            finalizeHeads.run();
            Bytes32 offer = wallet.offer("1.5 ETH", "4500 USDC");
            KulaProcess agent = wallet.startAgent();
            ScriptedSwap swap =
                    swap(offer, Role.FOLLOWER, "1.5 ETH", "4500 USDC").untilLocked();
            finalizeHeads.run();
            swap.obtainSecret();

            profiles.keySet().forEach(chain -> market.devnet.node(chain).call("anvil_mine", 140));
            if (restarts) {
                agent.close();
                wallet.startAgent();
            }

            assertPaid(swap);
        }
    }

    @Test
    void oneLockDoesNotPayForSwapsInTwoMarkets() throws IOException {
        HonestWallet elsewhere = walletInNewMarket(market.network);
        Bytes32 offerHere = wallet.offer("1 ETH", "3000 USDC");
        Bytes32 offerThere = elsewhere.offer("1 DAI", "3000 USDC");
        wallet.startAgent();
        elsewhere.startAgent();
        Instant deadline = now().plus(REACTION_TIME.multipliedBy(4));
        ScriptedSwap here = draft(offerHere, Role.FOLLOWER)
                .gets(amount("3000 USDC"), 1)
                .gives(amount("1 ETH"), 1)
                .followerDeadline(deadline)
                .build();
        ScriptedSwap there = draft(offerThere, Role.FOLLOWER)
                .gets(amount("3000 USDC"), 1)
                .gives(amount("1 DAI"), 1)
                .followerDeadline(deadline)
                .inSeat(1)
                .buildFor(elsewhere);

        // The counterparty gives each of the wallet's hashes as its own in the other plan.
        Bytes32 hashHere = here.propose().orElseThrow();
        Bytes32 hashThere = there.propose().orElseThrow();
        here.plan(hashThere);
        assertThat(here.walletLocks()).as(this::logs).isTrue();
        there.plan(hashHere);
        there.walletLocks();
        assertThat(there.incoming()).isEqualTo(here.incoming());
        here.counterpartyLocks();
        here.askForSecret();
        there.askForSecret();

        assertPaidOrNotPaying(here, there);
    }
}
