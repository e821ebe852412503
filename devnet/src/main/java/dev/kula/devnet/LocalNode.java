package dev.kula.devnet;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import java.io.IOException;
import java.math.BigInteger;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import okhttp3.ConnectionSpec;
import okhttp3.OkHttpClient;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.http.HttpService;

/** One real chain: a node on loopback, with nothing deployed. It is anvil, unless {@code kula.node} names another. */
public final class LocalNode implements AutoCloseable {
    private final ChainId chain;
    private final Duration blockTime;
    private final NodeSoftware software;
    private final NodeLauncher.Running running;
    private final HttpService http;
    private final Web3j web3j;

    private LocalNode(ChainId chain, Duration blockTime, NodeSoftware software, NodeLauncher.Running running) {
        this.chain = chain;
        this.blockTime = blockTime;
        this.software = software;
        this.running = running;
        // With no TLS to offer, the client does not spend time loading the trust store.
        var client = new OkHttpClient.Builder()
                .connectionSpecs(List.of(ConnectionSpec.CLEARTEXT))
                .proxy(Proxy.NO_PROXY)
                .readTimeout(Duration.ofMinutes(1))
                .build();
        this.http = new HttpService(running.rpc().toString(), client);
        this.web3j = Web3j.build(http);
    }

    /**
     * Returns once the node answers.
     *
     * @param blockTime whole seconds between blocks; or zero, to mine each transaction at once and also a block a
     *     second, which keeps the head fresh
     * @param port a port of loopback, or 0 for a free one
     */
    public static LocalNode start(ChainId chain, Duration blockTime, int port) {
        var arguments =
                new ArrayList<>(List.of("--chain-id", Long.toString(chain.number()), "--mnemonic", Devnet.MNEMONIC));
        arguments.addAll(
                blockTime.isZero()
                        ? List.of("--block-time", "1", "--mixed-mining")
                        : List.of("--block-time", Long.toString(blockTime.toSeconds())));
        NodeSoftware software = NodeSoftware.configured();
        var node = new LocalNode(chain, blockTime, software, software.launch(arguments, port));
        try {
            software.prepare(node);
            return node;
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }

    public ChainId chain() {
        return chain;
    }

    public URI rpc() {
        return running.rpc();
    }

    /** A client that lives as long as this node. */
    public Web3j web3j() {
        return web3j;
    }

    /** Mines a block now, whatever the block time. */
    public void mine() {
        call("evm_mine");
    }

    /** The newest block's time, in seconds since 1970. */
    public long timestamp() {
        return ask(web3j.ethGetBlockByNumber(DefaultBlockParameterName.LATEST, false))
                .getBlock()
                .getTimestamp()
                .longValueExact();
    }

    /** Mines a block at the given time, from which the clock runs on. A chain already there is left alone. */
    public void advanceTo(long timestamp) {
        while (timestamp() < timestamp) {
            try {
                call("evm_setNextBlockTimestamp", timestamp);
            } catch (DevnetException refused) {
                // The node refuses a time that its own mining has just passed.
                if (timestamp() < timestamp) {
                    throw refused;
                }
            }
            mine();
        }
    }

    /** Adds to an account's ether. */
    public void fund(Address owner, BigInteger wei) {
        software.fund(this, owner, wei);
    }

    /** Calls a method for its effect, such as one of anvil's own. */
    public void call(String method, Object... parameters) {
        ask(new Request<>(method, List.of(parameters), http, AnyResponse.class));
    }

    <R extends Response<?>> R ask(Request<?, R> request) {
        try {
            R response = request.send();
            if (response.hasError()) {
                throw new DevnetException(chain + " refused " + request.getMethod() + ": "
                        + response.getError().getMessage());
            }
            return response;
        } catch (IOException e) {
            throw new DevnetException(chain + " at " + rpc() + " did not answer " + request.getMethod(), e);
        }
    }

    boolean minesAtOnce() {
        return blockTime.isZero();
    }

    @Override
    public void close() {
        running.stop().run();
        web3j.shutdown();
    }

    static final class AnyResponse extends Response<Object> {}
}
