package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.swap.JointLayout;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** An inner seat keeps no gas for a claim, so a rescuer must not let its legs go before a payment that needs one. */
@SuppressWarnings("try")
class DishonestInnerSeatsTest extends AgainstDishonestCoordinator {
    @Override
    boolean hasJointLocks() {
        return true;
    }

    /** The wallet is inner in a joint lock that pays it in fifteen legs, and whose only secret is the counterparty's. */
    private ScriptedSwap lockedAsInnerSeat(Bytes32 offer) {
        var lock = new JointLayout.Group(
                market.network.jointContract(Devnet.FIRST).orElseThrow(),
                IntStream.range(0, 16).boxed().toList(),
                List.of(counterparty.signer.address()));
        ScriptedSwap swap = draft(offer, Role.FOLLOWER)
                .laterBy(REACTION_TIME.multipliedBy(2))
                .withOneDeadline()
                .gives(amount("15 DAI"), 1)
                .gets(amount("1 SHARE"), 15)
                .joint(new JointLayout(now().plus(REACTION_TIME), List.of(0), List.of(lock)))
                .build();
        assertThat(swap.proposeAndPlan() && swap.walletSigns()).as(this::logs).isTrue();
        swap.counterpartyMakesJointLocks();
        return swap;
    }

    @Test
    void aWatchtowerKeepsNoGasBackForThem() {
        Bytes32 small = wallet.offer("15 DAI", "15 SHARE");
        Bytes32 large = wallet.offer("24000 USDC", "24000 DAI");
        KulaProcess agent = wallet.startAgent();
        lockedAsInnerSeat(small);
        ScriptedSwap target =
                swap(large, Role.FOLLOWER, "24000 USDC", "24000 DAI").untilReleased();
        agent.close();
        try (var fee = new SteadyBaseFee(market.devnet.node(Devnet.FIRST), gwei(30))) {
            setBalance(LocalMarket.account(3).address(), "0.6 ETH");
            wallet.startWatchtower().says("DAI");
            target.counterpartyClaims();
            happens(KulaProcess.PATIENCE, () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
        }

        assertThat(target.hasWalletPaid()).isTrue();
        assertThat(counterparty.stateOf(target.incoming().getFirst()))
                .as(this::logs)
                .isEqualTo(LockState.CLAIMED);
    }
}
