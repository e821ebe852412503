package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The refunds of swaps whose other party never came fall due while a released swap waits for its secrets. */
@SuppressWarnings("try")
class DishonestRefundsTest extends AgainstDishonestCoordinator {
    private static final String GAS_FOR_THE_CLAIM = "0.134 ETH";

    @Test
    void aRescuerKeepsTheGasForAClaim() {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
        Bytes32 wide = wallet.offer("120000 DAI", "120000 USDC", "--max-wasted-gas", "unlimited");
        KulaProcess agent = wallet.startAgent();
        List<ScriptedSwap> noShows = Stream.generate(() -> draft(wide, Role.FOLLOWER)
                        .gives(amount("1000 DAI"), 60)
                        .gets(amount("60000 USDC"), 1)
                        .build())
                .limit(2)
                .toList();
        noShows.forEach(swap -> assertThat(swap.proposeAndPlan() && swap.walletLocks())
                .as(this::logs)
                .isTrue());
        ScriptedSwap target = draft(offer, Role.FOLLOWER)
                .gives(amount("24000 USDC"), 1)
                .gets(amount("6000 DAI"), 4)
                .laterBy(REACTION_TIME.multipliedBy(4))
                .build()
                .untilLocked();
        try (var fee = new SteadyBaseFee(node, gwei(10))) {
            setBalance(GAS_FOR_THE_CLAIM);
            target.obtainSecret();
        }
        agent.close();
        try (var fee = new SteadyBaseFee(node, gwei(45))) {
            wallet.startRescue().says("DAI");
            advanceTo(deadlineOf(noShows.getLast()));
            happens(
                    Duration.ofSeconds(10),
                    () -> counterparty.seesAll(noShows.getLast().outgoing(), LockState.REFUNDED));
        }
        try (var fee = new SteadyBaseFee(node, gwei(75))) {
            target.counterpartyClaims();
            happens(Duration.ofSeconds(3), () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
            passGrace();
            happens(Duration.ofSeconds(15), () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(target));
        }
        // The counterparty bids only 10 gwei.
        new SteadyBaseFee(node, gwei(1)).close();
        assertPaid(target);
    }
}
