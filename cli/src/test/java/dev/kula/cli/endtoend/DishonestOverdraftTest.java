package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProxy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Geth adds up a sender's waiting transactions, so a claim that bids all the money keeps a stuck lock from giving way. */
@SuppressWarnings("try")
class DishonestOverdraftTest extends AgainstDishonestCoordinator {
    @Test
    void aClaimLeavesTheGasForAStuckLockToGiveWay() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        try (var proxy = new NodeProxy(node.rpc(), new GethNodeProfile())) {
            wallet = walletInNewMarket(market.network.withChains(
                    chain -> chain.withRpc(chain.id().equals(Devnet.FIRST) ? List.of(proxy.rpc()) : chain.rpc())
                            .withBlockTime(Duration.ofSeconds(4))));
            Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
            Bytes32 other = wallet.offer("1000 DAI", "1000 USDC");
            setBalance("0.0716 ETH");
            wallet.startAgent();
            ScriptedSwap target = draft(offer, Role.FOLLOWER)
                    .gives(amount("24000 USDC"), 1)
                    .gets(amount("6000 DAI"), 4)
                    .build()
                    .untilLocked();
            node.call("evm_setIntervalMining", 0);
            node.call("evm_setAutomine", false);
            try (var fee = new SteadyBaseFee(node, gwei(1))) {
                ScriptedSwap decoy = draft(other, Role.FOLLOWER)
                        .gives(amount("1000 DAI"), 1)
                        .gets(amount("1000 USDC"), 1)
                        .laterBy(REACTION_TIME.multipliedBy(4))
                        .build();
                assertThat(decoy.proposeAndPlan()).as(this::logs).isTrue();
                decoy.letWalletThink();
            }
            try (var fee = new SteadyBaseFee(node, gwei(5))) {
                target.obtainSecret();
            }
            try (var fee = new SteadyBaseFee(node, gwei(35))) {
                target.counterpartyClaims();
                target.letWalletThink();
                passGrace();
                happens(Duration.ofSeconds(50), () -> {
                    fee.apply();
                    return happens(
                            Duration.ofSeconds(1), () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
                });
                advanceTo(deadlineOf(target));
            }
            // The counterparty bids only 10 gwei.
            new SteadyBaseFee(node, gwei(1)).close();
            node.call("evm_setAutomine", true);
            assertPaid(target);
        }
    }
}
