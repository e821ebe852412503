package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Locks that were signed at low fees are stuck when the wallet releases. Clearing their nonces costs the claim's gas. */
@SuppressWarnings("try")
class DishonestFillersTest extends AgainstDishonestCoordinator {
    @Test
    void clearingStuckLocksLeavesTheGasForAClaim() throws IOException {
        wallet = walletInNewMarket(market.network.withChains(chain -> chain.withBlockTime(Duration.ofSeconds(4))));
        LocalNode node = market.devnet.node(Devnet.FIRST);
        Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
        List<Bytes32> others = Stream.generate(() -> wallet.offer("1000 DAI", "1000 USDC"))
                .limit(4)
                .toList();
        setBalance("0.046 ETH");
        wallet.startAgent();
        ScriptedSwap target =
                swap(offer, Role.FOLLOWER, "24000 USDC", "24000 DAI").untilLocked();
        new SteadyBaseFee(node, gwei(0.1)).close();
        node.call("evm_setIntervalMining", 0);
        node.call("evm_setAutomine", false);
        for (Bytes32 other : others) {
            ScriptedSwap decoy = draft(other, Role.FOLLOWER)
                    .gives(amount("250 DAI"), 4)
                    .gets(amount("1000 USDC"), 1)
                    .laterBy(REACTION_TIME.multipliedBy(4))
                    .build();
            assertThat(decoy.proposeAndPlan()).as(this::logs).isTrue();
        }
        target.letWalletThink();
        try (var fee = new SteadyBaseFee(node, gwei(10))) {
            target.askForSecret();
        }
        try (var fee = new SteadyBaseFee(node, gwei(70))) {
            target.counterpartyClaims();
            target.letWalletThink();
            passGrace();
            happens(Duration.ofSeconds(60), () -> {
                fee.apply();
                return !target.hasWalletPaid()
                        || happens(
                                Duration.ofSeconds(1),
                                () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
            });
            advanceTo(deadlineOf(target));
        }
        // The counterparty bids only 10 gwei.
        new SteadyBaseFee(node, gwei(1)).close();
        node.call("evm_setAutomine", true);
        assertPaidOrNotPaying(target);
    }
}
