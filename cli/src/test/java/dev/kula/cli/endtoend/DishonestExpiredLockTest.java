package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A stuck lock expires and leaves a cheap empty transfer. The claim behind it must leave the money to raise that. */
@SuppressWarnings("try")
class DishonestExpiredLockTest extends AgainstDishonestCoordinator {
    @Test
    void aClaimLeavesTheGasToClearTheNoncesBeforeIt() {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
        Bytes32 other = wallet.offer("1000 DAI", "1000 USDC");
        setBalance("0.082 ETH");
        wallet.startAgent();
        ScriptedSwap target = draft(offer, Role.FOLLOWER)
                .gives(amount("24000 USDC"), 1)
                .gets(amount("6000 DAI"), 4)
                .laterBy(REACTION_TIME)
                .build()
                .untilLocked();
        ScriptedSwap decoy = draft(other, Role.FOLLOWER)
                .gives(amount("1000 DAI"), 1)
                .gets(amount("1000 USDC"), 1)
                .build();
        node.call("evm_setIntervalMining", 0);
        node.call("evm_setAutomine", false);
        try (var fee = new SteadyBaseFee(node, gwei(5))) {
            target.obtainSecret();
            assertThat(decoy.proposeAndPlan()).as(this::logs).isTrue();
            decoy.letWalletThink();
        }
        try (var fee = new SteadyBaseFee(node, gwei(35))) {
            advanceTo(target.outgoing().getFirst().deadline().minus(REACTION_TIME.dividedBy(2)));
            target.letWalletThink();
            target.counterpartyClaims();
            target.letWalletThink();
            passGrace();
            happens(Duration.ofSeconds(25), () -> {
                fee.apply();
                return happens(Duration.ofSeconds(1), () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
            });
            advanceTo(deadlineOf(target));
        }
        // The counterparty bids only 10 gwei.
        new SteadyBaseFee(node, gwei(1)).close();
        node.call("evm_setAutomine", true);
        assertPaid(target);
    }
}
