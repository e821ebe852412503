package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small payments that are each worth their gas, under the hashlock of a swap that has settled. */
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
}
