package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.Finality;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProxy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The counterparty shows the wallet something in a block that is not final, and then has that block undone. */
@SuppressWarnings("try")
class DishonestReorgsTest extends AgainstDishonestCoordinator {
    private static final int CONFIRMATIONS = 60;
    private ChainForks forks;

    @BeforeEach
    void prepareForks() {
        forks = new ChainForks(market.devnet.node(Devnet.FIRST), counterparty, CONFIRMATIONS);
    }

    @Test
    void aGiftThatIsUndoneDoesNotLetALockTakeTheGasForAClaim() throws IOException {
        LocalNode node = withSlowFinalityOnFirstChain();
        setBalance("10 ETH");
        Bytes32 first = wallet.offer("24000 USDC", "24000 DAI");
        Bytes32 second = wallet.offer("10 ETH", "30000 USDC");
        wallet.startAgent();
        ScriptedSwap released = draft(first, Role.FOLLOWER)
                .gives(amount("24000 USDC"), 1)
                .gets(amount("750 DAI"), 32)
                .build()
                .untilLocked();
        node.call("anvil_mine", CONFIRMATIONS);
        try (var fee = new SteadyBaseFee(node, ChainForks.BASE_FEE)) {
            released.obtainSecret();

            ScriptedSwap draining = draft(second, Role.FOLLOWER)
                    .gives(amount("9.9955 ETH"), 1)
                    .gets(amount("30000 USDC"), 1)
                    .laterBy(REACTION_TIME.multipliedBy(10))
                    .build();
            Runnable undo = forks.fork();
            forks.giveWallet(amount("1 ETH").units());
            if (draining.proposeAndPlan() && locksSoon(draining)) {
                undo.run();
                // The wallet sends its lock again by itself.
                locksSoon(draining);
            }

            released.counterpartyClaims();
            letWalletClaim(released);
            advanceTo(deadlineOf(released));
        }
        assertPaidOrNotPaying(released);
    }

    @Test
    void aGiftThatIsUndoneDoesNotPassForGasOnANodeThatKeepsLittleState() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        var geth = new GethNodeProfile();
        try (var proxy = new NodeProxy(node.rpc(), geth)) {
            wallet = walletInNewMarket(
                    market.network.withChains(chain -> chain.id().equals(Devnet.FIRST)
                            ? chain.withFinality(new Finality.Finalized()).withRpc(List.of(proxy.rpc()))
                            : chain));
            setBalance("10 ETH");
            geth.stallFinalityAt(counterparty.newestBlock(Devnet.FIRST));
            Bytes32 offer = wallet.offer("10 ETH", "30000 DAI");
            wallet.startAgent();
            ScriptedSwap swap = draft(offer, Role.FOLLOWER)
                    .gives(amount("9.9955 ETH"), 1)
                    .gets(amount("937.5 DAI"), 32)
                    .build();
            try (var fee = new SteadyBaseFee(node, ChainForks.BASE_FEE)) {
                Runnable undo = forks.fork();
                forks.giveWallet(amount("1 ETH").units());
                assertThat(swap.proposeAndPlan() && swap.walletLocks())
                        .as(this::logs)
                        .isTrue();
                undo.run();
                locksSoon(swap);
                swap.counterpartyLocks();
                swap.letWalletThink();
                geth.stallFinalityAt(counterparty.newestBlock(Devnet.FIRST));
                node.call("anvil_mine", 140);
                fee.apply();
                swap.askForSecret();
                assertThat(logs()).contains("too little gas to be sure of its claim");

                undo = forks.fork();
                forks.giveWallet(amount("1 ETH").units());
                swap.askForSecret();
                undo.run();

                swap.counterpartyClaims();
                if (swap.hasWalletPaid()) {
                    letWalletClaim(swap);
                }
                advanceTo(deadlineOf(swap));
            }
            assertPaidOrNotPaying(swap);
        }
    }

    @Test
    void aRescueStaysToClaimAPaymentAgainThatIsUndone() throws IOException {
        LocalNode node = withSlowFinalityOnFirstChain();
        Bytes32 offer = wallet.offer("3000 USDC", "3000 DAI");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.FOLLOWER, "3000 USDC", "3000 DAI").untilLocked();
        node.call("anvil_mine", CONFIRMATIONS);
        swap.obtainSecret();
        agent.close();
        KulaProcess guard = wallet.startRescue().says("DAI");

        Runnable undo = forks.fork();
        counterparty.claim(swap.incoming().getFirst(), swap.allSecrets());
        swap.counterpartyClaims();
        long pid = guard.pid();
        // Time for it to take the swap for finished and exit, if it is going to.
        happens(Duration.ofSeconds(5), () -> ProcessHandle.of(pid).isEmpty());
        undo.run();

        assertPaid(swap);
    }

    @Test
    void aWatchtowerThatGetsNoFinalBlockAndNoEstimateClaimsAPaymentSlippedIntoAPastBlock() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        var isFailing = new AtomicBoolean();
        try (var proxy = new NodeRequestInterceptor(
                node.rpc(),
                request ->
                        !isFailing.get() || !(request.contains("finalized") || request.contains("eth_estimateGas")))) {
            wallet = walletInNewMarket(
                    market.network.withChains(chain -> chain.id().equals(Devnet.FIRST)
                            ? chain.withFinality(new Finality.Finalized()).withRpc(List.of(proxy.address()))
                            : chain));
            Bytes32 offer = wallet.offer("3000 USDC", "3000 DAI");
            KulaProcess agent = wallet.startAgent();
            ScriptedSwap swap = swap(offer, Role.FOLLOWER, "3000 USDC", "3000 DAI");
            assertThat(swap.proposeAndPlan() && swap.walletLocks()).isTrue();

            node.call("evm_snapshot");
            node.call("anvil_mine", 5);
            var decoy = new LockTerms(
                    counterparty.signer.address(),
                    HonestWallet.ADDRESS,
                    amount("1 ETH"),
                    swap.id(),
                    deadlineOf(swap),
                    0);
            counterparty.lock(decoy, swap.id());
            isFailing.set(true);
            // It names the decoy once it has searched these blocks.
            wallet.startWatchtower().says("1 ETH");
            node.call("evm_revert", "0x0");
            swap.counterpartyLocks();
            node.call("anvil_mine", 70);
            isFailing.set(false);
            swap.obtainSecret();
            agent.close();
            isFailing.set(true);

            assertPaid(swap);
        }
    }

    private LocalNode withSlowFinalityOnFirstChain() throws IOException {
        wallet = walletInNewMarket(market.network.withChains(chain -> chain.id().equals(Devnet.FIRST)
                ? chain.withFinality(new Finality.Confirmations(CONFIRMATIONS))
                : chain));
        return market.devnet.node(Devnet.FIRST);
    }
}
