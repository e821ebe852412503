package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Small swaps wait beside a real one and settle, one at a time. None may take away a part of the real one's share. */
@SuppressWarnings("try")
class DishonestHalvingTest extends AgainstDishonestCoordinator {
    @Test
    void swapsThatSettleInTurnDoNotShrinkTheShareOfOneThatWaits() {
        Bytes32 first = wallet.offer("10 DAI", "10 USDC");
        List<Bytes32> small = Stream.generate(() -> wallet.offer("10 DAI", "10 USDC"))
                .limit(5)
                .toList();
        Bytes32 large = wallet.offer("10 ETH", "30000 USDC");
        KulaProcess agent = wallet.startAgent();
        LocalNode node = market.devnet.node(Devnet.SECOND);
        ScriptedSwap settled = swap(first, Role.FOLLOWER, "10 DAI", "10 USDC").untilReleased();
        settled.counterpartyClaims();
        LockTerms paid = settled.incoming().getFirst();
        counterparty.claim(paid, settled.allSecrets());
        ScriptedSwap waiting =
                swap(large, Role.FOLLOWER, "10 ETH", "30000 USDC").untilReleased();
        try (var fee = new SteadyBaseFee(node, gwei(5))) {
            setBalance(LocalMarket.account(3).address(), "0.01 ETH2");
            wallet.startWatchtower().says("USDC");
            for (Bytes32 offer : small) {
                ScriptedSwap decoy =
                        swap(offer, Role.FOLLOWER, "10 DAI", "10 USDC").untilReleased();
                while (takesTip(paid, Duration.ofSeconds(3))) {}
                decoy.counterpartyClaims();
                happens(Duration.ofSeconds(3), () -> counterparty.seesAll(decoy.incoming(), LockState.CLAIMED));
            }
            agent.close();
            while (takesTip(paid, Duration.ofSeconds(3))) {}

            waiting.counterpartyClaims();
            happens(Duration.ofSeconds(15), () -> counterparty.seesAll(waiting.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(waiting));
            assertPaid(waiting);
        }
    }
}
