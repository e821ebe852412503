package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One watchtower serves the wallet and its counterparty, whose dust must not spend the share of the wallet's swap. */
@SuppressWarnings("try")
class DishonestFellowOwnerTest extends AgainstDishonestCoordinator {
    @Test
    void anotherOwnersDustLeavesASwapItsShare() {
        LocalNode node = market.devnet.node(Devnet.SECOND);
        Bytes32 offer = wallet.offer("1 ETH", "3000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.FOLLOWER, "1 ETH", "3000 USDC").untilReleased();
        agent.close();
        Secret secret = Secret.random(new SecureRandom());
        List<LockTerms> dust = IntStream.range(0, 60)
                .mapToObj(leg -> new LockTerms(
                        counterparty.signer.address(),
                        HonestWallet.ADDRESS,
                        amount("0.000001 USDC"),
                        Plan.hashlockOf(List.of(secret.hash())),
                        deadlineOf(swap),
                        leg))
                .toList();
        dust.forEach(lock -> counterparty.lock(lock, secret.hash()));
        setBalance(LocalMarket.account(3).address(), "0.008 ETH2");

        try (var fee = new SteadyBaseFee(node, gwei(9));
                KulaProcess tower = watchBoth().says("USDC")) {
            counterparty.claim(dust.getFirst(), List.of(secret));
            happens(Duration.ofSeconds(8), () -> counterparty.seesAll(dust, LockState.CLAIMED));
            swap.counterpartyClaims();
            happens(KulaProcess.PATIENCE, () -> counterparty.seesAll(swap.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(swap));
            assertThat(swap.hasWalletPaid()).isTrue();
            assertThat(counterparty.stateOf(swap.incoming().getFirst()))
                    .as(tower::err)
                    .isEqualTo(LockState.CLAIMED);
        }
    }

    private KulaProcess watchBoth() {
        Path home = wallet.journal.getParent();
        List<String> arguments = new ArrayList<>(List.of("watch", HonestWallet.ADDRESS.toString()));
        arguments.add(counterparty.signer.address().toString());
        arguments.addAll(List.of("--home", home.toString(), "--mnemonic-file", market.phrase.toString()));
        arguments.addAll(List.of(
                "--account", "3", "--journal", home.resolve("tower.journal").toString()));
        return KulaBuildUnderTest.named("kula.wallet").start(home, arguments);
    }
}
