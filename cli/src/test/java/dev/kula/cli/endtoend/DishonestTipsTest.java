package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.swap.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small payments that are each worth their gas, and fall due while a real swap waits for its secrets. */
@SuppressWarnings("try")
class DishonestTipsTest extends AgainstDishonestCoordinator {
    enum Guard {
        WATCH,
        AGENT_WITHOUT_SEAL,
        RESCUE_WITH_JOURNAL
    }

    @ParameterizedTest
    @EnumSource
    void tipsInASettledSwapDoNotSpendTheGasOfOneThatWaits(Guard guard) throws IOException {
        Bytes32 small = wallet.offer("10 DAI", "10 USDC");
        Bytes32 large = wallet.offer("10 ETH", "30000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap settled = swap(small, Role.FOLLOWER, "10 DAI", "10 USDC").untilReleased();
        settled.counterpartyClaims();
        counterparty.claim(settled.incoming().getFirst(), settled.allSecrets());
        ScriptedSwap waiting =
                swap(large, Role.FOLLOWER, "10 ETH", "30000 USDC").untilReleased();
        agent.close();

        LocalNode node = market.devnet.node(Devnet.SECOND);
        try (var fee = new SteadyBaseFee(node, gwei(5))) {
            // More than an agent asks of itself before it releases.
            Address payer = guard == Guard.WATCH ? LocalMarket.account(3).address() : HonestWallet.ADDRESS;
            setBalance(payer, "0.02 ETH2");
            switch (guard) {
                case WATCH -> wallet.startWatchtower().says("USDC");
                case RESCUE_WITH_JOURNAL -> wallet.startRescue().says("USDC");
                case AGENT_WITHOUT_SEAL -> {
                    Files.delete(Path.of(wallet.journal + ".seal"));
                    wallet.startAgent();
                }
            }

            tipUntilRefused(settled.incoming().getFirst());

            waiting.counterpartyClaims();
            passGrace();
            happens(Duration.ofSeconds(3), () -> counterparty.seesAll(waiting.incoming(), LockState.CLAIMED));
            passGrace();
            happens(Duration.ofSeconds(20), () -> counterparty.seesAll(waiting.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(waiting));
        }
        assertPaid(waiting);
    }

    @Test
    void aGiftThatIsUndoneDoesNotLetTipsSpendTheGasOfAClaim() throws IOException {
        int confirmations = 120;
        wallet = walletInNewMarket(market.network.withChains(chain -> chain.id().equals(Devnet.FIRST)
                ? chain.withFinality(new Finality.Confirmations(confirmations))
                : chain));
        LocalNode node = market.devnet.node(Devnet.FIRST);
        Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
        setBalance("0.036 ETH");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap target =
                swap(offer, Role.FOLLOWER, "24000 USDC", "24000 DAI").untilLocked();
        List<LockTerms> tips = Stream.generate(() -> tipWithPublicSecret(deadlineOf(target)))
                .limit(40)
                .toList();
        node.call("anvil_mine", confirmations);
        try (var fee = new SteadyBaseFee(node, gwei(9))) {
            target.obtainSecret();
        }
        agent.close();
        try (var fee = new SteadyBaseFee(node, gwei(60))) {
            wallet.startRescue().says("DAI");
            var forks = new ChainForks(node, counterparty, confirmations);
            Runnable undo = forks.fork();
            forks.giveWallet(amount("5 ETH").units());
            boolean tookTips = happens(Duration.ofSeconds(5), () -> counterparty.seesAll(tips, LockState.CLAIMED));
            undo.run();
            fee.apply();
            if (tookTips) {
                // What the wallet has signed now goes out again.
                happens(Duration.ofSeconds(20), () -> counterparty.seesAll(tips, LockState.CLAIMED));
            }
            target.counterpartyClaims();
            letWalletClaim(target);
        }
        assertThat(target.hasWalletPaid()).isTrue();
        assertThat(counterparty.seesAll(target.incoming(), LockState.CLAIMED))
                .as(this::logs)
                .isTrue();
    }

    /** Each has a hashlock of its own, and so takes a transaction of its own. */
    private LockTerms tipWithPublicSecret(Instant deadline) {
        Secret secret = Secret.random(new SecureRandom());
        Bytes32 hashlock = Plan.hashlockOf(List.of(secret.hash()));
        Address self = counterparty.signer.address();
        var tip = new LockTerms(self, HonestWallet.ADDRESS, amount("50 DAI"), hashlock, deadline, 0);
        var own = new LockTerms(self, self, amount("1 DAI"), hashlock, deadline, 1);
        counterparty.lock(tip, hashlock);
        counterparty.lock(own, hashlock);
        counterparty.claim(own, List.of(secret));
        return tip;
    }
}
