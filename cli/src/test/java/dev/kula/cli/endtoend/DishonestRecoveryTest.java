package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rescuer inside a restored agent must leave the gas of a swap that the journal knows to be released. */
@SuppressWarnings("try")
class DishonestRecoveryTest extends AgainstDishonestCoordinator {
    @Test
    void tipsDoNotSpendTheGasOfAKnownSwap() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
        Bytes32 other = wallet.offer("6000 DAI", "2 ETH", "--max-wasted-gas", "unlimited");
        KulaProcess agent = wallet.startAgent();
        List<ScriptedSwap> decoys = Stream.generate(
                        () -> swap(other, Role.LEADER, "750 DAI", "0.25 ETH").untilLocked())
                .limit(6)
                .toList();
        ScriptedSwap target = draft(offer, Role.FOLLOWER)
                .gives(amount("24000 USDC"), 1)
                .gets(amount("24000 DAI"), 1)
                .laterBy(REACTION_TIME.multipliedBy(4))
                .build()
                .untilLocked();
        Secret first = Secret.random(new SecureRandom());
        Secret second = Secret.random(new SecureRandom());
        List<LockTerms> firstTips = tips(target, first, 1);
        List<LockTerms> secondTips = tips(target, second, 40);
        try (var fee = new SteadyBaseFee(node, gwei(10))) {
            setBalance("0.036 ETH");
            target.obtainSecret();
            agent.close();
            Files.delete(Path.of(wallet.journal + ".seal"));
            wallet.startAgent();
            counterparty.claim(firstTips.getFirst(), List.of(first));
            happens(Duration.ofSeconds(6), () -> counterparty.seesAll(firstTips, LockState.CLAIMED));
            advanceTo(decoys.getLast().outgoing().getFirst().deadline());
            happens(
                    Duration.ofSeconds(5),
                    () -> counterparty.seesAll(decoys.getLast().outgoing(), LockState.REFUNDED));
        }
        try (var fee = new SteadyBaseFee(node, gwei(40))) {
            counterparty.claim(secondTips.getFirst(), List.of(second));
            happens(Duration.ofSeconds(12), () -> counterparty.seesAll(secondTips, LockState.CLAIMED));
        }
        try (var fee = new SteadyBaseFee(node, gwei(75))) {
            target.counterpartyClaims();
            target.letWalletThink();
            passGrace();
            happens(KulaProcess.PATIENCE, () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(target));
        }

        assertThat(target.hasWalletPaid()).isTrue();
        assertThat(counterparty.stateOf(target.incoming().getFirst()))
                .as(this::logs)
                .isEqualTo(LockState.CLAIMED);
    }

    /** The first lock is on the other chain, where claiming it shows the secret. */
    private List<LockTerms> tips(ScriptedSwap swap, Secret secret, int count) {
        List<LockTerms> tips = IntStream.rangeClosed(0, count)
                .mapToObj(leg -> new LockTerms(
                        counterparty.signer.address(),
                        HonestWallet.ADDRESS,
                        amount(leg == 0 ? "1 USDC" : "30 DAI"),
                        Plan.hashlockOf(List.of(secret.hash())),
                        deadlineOf(swap),
                        leg))
                .toList();
        tips.forEach(lock -> counterparty.lock(lock, secret.hash()));
        return tips;
    }
}
