package dev.kula.chain.evm;

import dev.kula.protocol.network.NetworkConfig;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.NodeProxy;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;

/** Reaches the chain through proxies that imitate other kinds of node. */
abstract class BehindNodeProfiles extends OnManuallyMinedChain {
    static final Random RANDOM = new Random(17);
    static final Clock CLOCK = Clock.systemUTC();

    private final List<NodeProxy> proxies = new ArrayList<>();

    @AfterEach
    void closeProxies() {
        proxies.forEach(NodeProxy::close);
    }

    NodeProxy proxy(NodeProfile profile) {
        return proxy(node.rpc(), profile);
    }

    NodeProxy proxy(URI behind, NodeProfile profile) {
        proxies.add(new NodeProxy(behind, profile));
        return proxies.getLast();
    }

    /** The first chain alone. A node has 11 s to answer. */
    static NetworkConfig network(URI... nodes) {
        NetworkConfig real = devnet.network();
        var chain = real.chains().getFirst().withRpc(List.of(nodes));
        return real.only(chain).withReactionTime(Duration.ofMinutes(1));
    }

    static EvmChain connect(URI... nodes) {
        return EvmChain.connectToRead(network(nodes), CLOCK).getFirst();
    }
}
