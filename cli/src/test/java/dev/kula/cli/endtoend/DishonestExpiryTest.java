package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.RpcAnswer;
import dev.kula.testnodes.RpcCall;
import dev.kula.testnodes.UpstreamNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.Hash;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.TransactionDecoder;

/** Tips under the real hashlock expire one a block, on a chain that mines a transaction in the second block after it. */
class DishonestExpiryTest extends AgainstDishonestCoordinator {
    private static final int BLOCKS = 12;
    private static final Duration BLOCK = REACTION_TIME.dividedBy(BLOCKS);

    @ParameterizedTest
    @ValueSource(strings = {"rescue", "watch"})
    void aTipThatExpiresDoesNotCancelTheRealClaim(String who) throws IOException {
        LocalNode node = market.devnet.node(Devnet.SECOND);
        var pool = new SlowPool();
        try (var proxy = new NodeProxy(node.rpc(), pool)) {
            wallet = walletInNewMarket(market.network.withChains(
                    chain -> chain.id().equals(Devnet.SECOND) ? chain.withRpc(List.of(proxy.rpc())) : chain));
            Bytes32 offer = wallet.offer("10 ETH", "30000 USDC");
            KulaProcess agent = wallet.startAgent();
            ScriptedSwap swap =
                    swap(offer, Role.FOLLOWER, "10 ETH", "30000 USDC").untilReleased();
            agent.close();
            LockTerms real = swap.incoming().getFirst();
            Instant start = swap.outgoing().getFirst().deadline();
            for (int block = 1; block <= BLOCKS; block++) {
                Instant expiry = start.plus(BLOCK.multipliedBy(block));
                counterparty.lock(
                        new LockTerms(
                                real.sender(),
                                real.recipient(),
                                amount("10 USDC"),
                                real.hashlock(),
                                expiry,
                                100 + block),
                        swap.id());
            }
            (who.equals("rescue") ? wallet.startRescue() : wallet.startWatchtower()).says("USDC");

            advanceTo(start.minusSeconds(60));
            node.call("evm_setIntervalMining", 0);
            node.call("evm_setAutomine", false);
            swap.counterpartyClaims();
            for (int block = 1; block <= BLOCKS && counterparty.stateOf(real) == LockState.LOCKED; block++) {
                happens(Duration.ofSeconds(5), pool::hasNewCall);
                pool.forwardWhatHasWaited(node);
                node.advanceTo(start.plus(BLOCK.multipliedBy(block)).getEpochSecond());
            }
            node.call("evm_setAutomine", true);
            assertPaid(swap);
        }
    }

    /** A higher fee for the same call keeps its place. */
    private static final class SlowPool implements NodeProfile {
        private final Map<Long, Waiting> byNonce = new TreeMap<>();
        private int block;

        private record Waiting(String raw, String data, int since) {}

        @Override
        public RpcAnswer answer(RpcCall call, UpstreamNode node) {
            if (!call.method().equals("eth_sendRawTransaction")) {
                return node.forward(call);
            }
            String raw = call.params().get(0).asText();
            take(raw);
            return new RpcAnswer(200, Map.of(), Json.tree(Map.of("result", Hash.sha3(raw))));
        }

        private synchronized void take(String raw) {
            RawTransaction sent = TransactionDecoder.decode(raw);
            byNonce.merge(
                    sent.getNonce().longValueExact(),
                    new Waiting(raw, sent.getData(), block),
                    (old, next) -> old.data().equals(next.data()) ? new Waiting(raw, old.data(), old.since()) : next);
        }

        synchronized boolean hasNewCall() {
            return byNonce.values().stream()
                    .anyMatch(each -> each.since() == block && !each.data().isEmpty());
        }

        /** An empty transfer fits into any block, so it never waits. */
        synchronized void forwardWhatHasWaited(LocalNode node) {
            for (var each = byNonce.values().iterator(); each.hasNext(); ) {
                Waiting next = each.next();
                if (next.since() < block || next.data().isEmpty()) {
                    node.call("eth_sendRawTransaction", next.raw());
                    each.remove();
                }
            }
            block++;
        }
    }
}
