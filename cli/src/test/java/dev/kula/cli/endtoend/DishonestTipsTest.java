package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.web3j.utils.Numeric;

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
        try (var fee = new SteadyBaseFee(node, BigInteger.valueOf(5_000_000_000L))) {
            // More than an agent asks of itself before it releases.
            Address payer = guard == Guard.WATCH ? LocalMarket.account(3).address() : HonestWallet.ADDRESS;
            node.call(
                    "anvil_setBalance",
                    payer.toString(),
                    Numeric.encodeQuantity(amount("0.02 ETH2").units()));
            node.mine();
            switch (guard) {
                case WATCH -> wallet.startWatchtower().says("USDC");
                case RESCUE_WITH_JOURNAL -> wallet.startRescue().says("USDC");
                case AGENT_WITHOUT_SEAL -> {
                    Files.delete(Path.of(wallet.journal + ".seal"));
                    wallet.startAgent();
                }
            }

            int tips = 0;
            while (tips < 100 && takesTip(settled.incoming().getFirst(), 100 + tips)) {
                tips++;
            }

            waiting.counterpartyClaims();
            passGrace();
            happens(Duration.ofSeconds(3), () -> counterparty.seesAll(waiting.incoming(), LockState.CLAIMED));
            passGrace();
            happens(Duration.ofSeconds(20), () -> counterparty.seesAll(waiting.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(waiting));
        }
        assertPaid(waiting);
    }

    private boolean takesTip(LockTerms paid, int leg) {
        var tip =
                new LockTerms(paid.sender(), paid.recipient(), amount("4 USDC"), paid.hashlock(), paid.deadline(), leg);
        counterparty.lock(tip, paid.hashlock());
        return happens(Duration.ofSeconds(8), () -> counterparty.stateOf(tip) == LockState.CLAIMED);
    }
}
