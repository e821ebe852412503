package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.Node;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Terms;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.RpcAnswer;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** One block holds more of the Htlc's logs than the node gives in one answer. None of them concerns the wallet. */
class DishonestLogsTest extends AgainstDishonestCoordinator {
    private static final int MOST_RESULTS = 200;
    private static final int LOCKS = 201;
    private static final Address LOOP = Address.parse("0x" + "11".repeat(20));
    private static final String LOCK = Hash.sha3String(
                    "lock((address,address,uint8,address,uint256,uint256,bytes32,uint64,uint16),bytes32)")
            .substring(0, 10);
    private static final NodeProfile CAPS_RESULTS = (call, node) -> {
        RpcAnswer answer = node.forward(call);
        return call.method().equals("eth_getLogs")
                        && answer.body().path("result").size() > MOST_RESULTS
                ? RpcAnswer.error(-32005, "query returned more than " + MOST_RESULTS + " results")
                : answer;
    };

    @ParameterizedTest
    @ValueSource(strings = {"rescue", "watch"})
    void aBlockWhoseLogsCannotBeReadDoesNotHideLaterClaims(String who) throws IOException {
        Node node = market.devnet.node(Devnet.FIRST);
        try (var proxy = new NodeProxy(node.rpc(), CAPS_RESULTS)) {
            wallet = walletInNewMarket(market.network.withChains(
                    chain -> chain.id().equals(Devnet.FIRST) ? chain.withRpc(List.of(proxy.rpc())) : chain));
            Bytes32 offer = wallet.offer("10 ETH", "30000 USDC");
            KulaProcess agent = wallet.startAgent();
            ScriptedSwap swap =
                    swap(offer, Role.FOLLOWER, "10 ETH", "30000 USDC").untilReleased();
            agent.close();
            (who.equals("rescue") ? wallet.startRescue() : wallet.startWatchtower()).says("USDC");

            fillOneBlockWithLocks(node);
            swap.counterpartyClaims();
            assertThat(happens(KulaProcess.PATIENCE, () -> counterparty.seesAll(swap.incoming(), LockState.CLAIMED)))
                    .as(this::logs)
                    .isTrue();
        }
    }

    private void fillOneBlockWithLocks(Node node) {
        Address self = counterparty.signer.address();
        String htlc = market.network.htlc(node.chain()).toString().substring(2);
        // It passes its call on to the Htlc with one wei, once for each leg number.
        node.call(
                "anvil_setCode",
                LOOP.toString(),
                "0x365f5f3761%04x5b80610104525f5f365f600173%s5af150600190038060075700".formatted(LOCKS, htlc));
        node.fund(LOOP, BigInteger.TEN.pow(18));
        var lock = new Terms(
                LOOP, self, amount("0.000000000000000001 ETH"), Bytes32.keccak256("any"), now().plus(REACTION_TIME), 1);
        String data = LOCK + Numeric.toHexStringNoPrefix(lock.encode().toArray()) + "00".repeat(32);
        node.call(
                "eth_sendTransaction",
                Map.of("from", self.toString(), "to", LOOP.toString(), "gas", "0xf42400", "data", data));
        node.mine();
        assertThat(counterparty.stateOf(lock)).isEqualTo(LockState.LOCKED);
    }
}
