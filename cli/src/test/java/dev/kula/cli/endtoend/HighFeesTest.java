package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProxy;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A rich wallet claims while fees are high, but under its ceiling. */
@SuppressWarnings("try")
class HighFeesTest extends AgainstDishonestCoordinator {

    @Test
    void aBatchAboveGethsFeeCapIsSplit() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        try (var proxy = new NodeProxy(node.rpc(), new GethNodeProfile())) {
            useProxy(proxy, gwei(200));
            Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
            wallet.startAgent();
            ScriptedSwap swap = draft(offer, Role.LEADER)
                    .gives(amount("24000 USDC"), 1)
                    .gets(amount("750 DAI"), 32)
                    .build()
                    .untilLocked();
            try (var fee = new SteadyBaseFee(node, gwei(60))) {
                swap.obtainSecret();
                letWalletClaim(swap);
                advanceTo(deadlineOf(swap));
            }
            // The counterparty bids only 10 gwei.
            new SteadyBaseFee(node, gwei(1)).close();
            assertPaid(swap);
        }
    }

    @Test
    void aBidJustUnderTheCeilingStillOutbidsABaseFeeUnderIt() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        BigInteger hundredth =
                market.network.chain(Devnet.FIRST).orElseThrow().maxFeePerGas().divide(BigInteger.valueOf(100));
        try (var proxy = new NodeProxy(node.rpc(), new GethNodeProfile())) {
            useProxy(proxy, hundredth.multiply(BigInteger.valueOf(100)));
            Bytes32 offer = wallet.offer("3000 USDC", "3000 DAI");
            wallet.startAgent();
            ScriptedSwap swap =
                    swap(offer, Role.LEADER, "3000 USDC", "3000 DAI").untilLocked();
            try (var fee = new SteadyBaseFee(node, hundredth.multiply(BigInteger.valueOf(46)))) {
                swap.obtainSecret();
                node.call("evm_setIntervalMining", 0);
                node.call("evm_setAutomine", false);
                passGrace();
                happens(Duration.ofSeconds(20), () -> proxy.timesAsked("eth_sendRawTransaction") > 0);
            }
            try (var fee = new SteadyBaseFee(node, hundredth.multiply(BigInteger.valueOf(96)))) {
                node.call("evm_setIntervalMining", 1);
                letWalletClaim(swap);
                advanceTo(deadlineOf(swap));
            }
            // The counterparty bids only 10 gwei.
            new SteadyBaseFee(node, gwei(1)).close();
            assertPaid(swap);
        }
    }

    private void useProxy(NodeProxy proxy, BigInteger ceiling) throws IOException {
        wallet = walletInNewMarket(market.network.withChains(chain -> chain.id().equals(Devnet.FIRST)
                ? chain.withRpc(List.of(proxy.rpc())).withMaxFeePerGas(ceiling)
                : chain));
    }
}
