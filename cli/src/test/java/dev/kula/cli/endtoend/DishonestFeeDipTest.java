package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Fees dip after a release, and a second swap locks the coin that was kept for the claim. */
@SuppressWarnings("try")
class DishonestFeeDipTest extends AgainstDishonestCoordinator {
    @Test
    void aDipInFeesDoesNotFreeTheGasForAClaim() throws IOException {
        BigInteger gasReserve = amount("0.02 ETH").units();
        wallet = walletInNewMarket(market.network.withChains(chain -> chain.withGasReserve(gasReserve)));
        LocalNode node = market.devnet.node(Devnet.FIRST);
        Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
        Bytes32 etherOffer = wallet.offer("10 ETH", "30000 USDC");
        setBalance("10 ETH");
        wallet.startAgent();
        ScriptedSwap target = draft(offer, Role.FOLLOWER)
                .gives(amount("24000 USDC"), 1)
                .gets(amount("750 DAI"), 32)
                .build()
                .untilLocked();
        try (var fee = new SteadyBaseFee(node, gwei(80))) {
            target.obtainSecret();
        }
        try (var fee = new SteadyBaseFee(node, gwei(0.1))) {
            for (String ether : List.of("9.985", "9.97", "9.95", "9.93", "9.9", "9.83", "9.77", "9.7")) {
                ScriptedSwap draining = draft(etherOffer, Role.FOLLOWER)
                        .gives(amount(ether + " ETH"), 1)
                        .gets(amount("30000 USDC"), 1)
                        .laterBy(REACTION_TIME.multipliedBy(10))
                        .build();
                if (draining.proposeAndPlan()) {
                    happens(Duration.ofSeconds(10), () -> counterparty.seesAll(draining.outgoing(), LockState.LOCKED));
                    break;
                }
            }
        }
        try (var fee = new SteadyBaseFee(node, gwei(80))) {
            target.counterpartyClaims();
            target.letWalletThink();
            passGrace();
            happens(Duration.ofSeconds(40), () -> counterparty.seesAll(target.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(target));
        }
        // The counterparty bids only 10 gwei.
        new SteadyBaseFee(node, gwei(1)).close();
        assertPaid(target);
    }
}
