package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Swaps that were called off wait beside a real one, to leave it as small a share of a watchtower's gas as they can. */
@SuppressWarnings("try")
class DishonestSharesTest extends AgainstDishonestCoordinator {
    @Test
    void swapsThatWereCalledOffDoNotShrinkTheShareOfOneThatWaits() {
        Bytes32 small = wallet.offer("10 DAI", "10 USDC");
        Bytes32 large = wallet.offer("10 ETH", "30000 USDC");
        List<Bytes32> others = List.of(wallet.offer("10 ETH", "30000 USDC"), wallet.offer("10 ETH", "30000 USDC"));
        KulaProcess agent = wallet.startAgent();
        LocalNode node = market.devnet.node(Devnet.SECOND);
        ScriptedSwap settled = swap(small, Role.FOLLOWER, "10 DAI", "10 USDC").untilReleased();
        settled.counterpartyClaims();
        LockTerms paid = settled.incoming().getFirst();
        counterparty.claim(paid, settled.allSecrets());
        try (var fee = new SteadyBaseFee(node, gwei(5))) {
            setBalance(LocalMarket.account(3).address(), "0.02 ETH2");
            wallet.startWatchtower().says("is ready");

            // Each tip makes the watchtower work out the shares again.
            List<ScriptedSwap> decoys = new ArrayList<>();
            for (int count = 0; count < 5; count++) {
                ScriptedSwap decoy = swap(others.get(count % 2), Role.FOLLOWER, "10 ETH", "30000 USDC")
                        .untilLocked();
                decoy.abort();
                decoy.returnWalletLocks();
                decoys.add(decoy);
                takesTip(paid, TIP_PATIENCE);
            }
            ScriptedSwap waiting =
                    swap(large, Role.FOLLOWER, "10 ETH", "30000 USDC").untilReleased();
            agent.close();
            takesTip(paid, TIP_PATIENCE);

            decoys.forEach(ScriptedSwap::counterpartyRefunds);
            tipUntilRefused(paid);

            waiting.counterpartyClaims();
            happens(Duration.ofSeconds(20), () -> counterparty.seesAll(waiting.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(waiting));
            assertPaid(waiting);
        }
    }
}
