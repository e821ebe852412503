package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.WrongChainException;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import okhttp3.OkHttpClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.exceptions.ClientConnectionException;
import org.web3j.protocol.http.HttpService;
import org.web3j.utils.Numeric;

/** One chain's nodes. It stays with one until that fails, and believes none before checking its chain and contract. */
final class Nodes {
    private static final Logger LOG = LoggerFactory.getLogger(Nodes.class);
    private static final OkHttpClient HTTP =
            new OkHttpClient.Builder().followRedirects(false).build();
    /** web3j asks for a scheduler for its filters. None are used, so this one never starts a thread. */
    private static final ScheduledExecutorService UNUSED = Executors.newScheduledThreadPool(0);

    private final ChainConfig config;
    private final List<Web3j> clients;
    private final Set<Integer> verified = ConcurrentHashMap.newKeySet();
    private final AtomicInteger current = new AtomicInteger();
    private volatile long restUntilNanos = System.nanoTime();

    Nodes(ChainConfig config, Duration timeout) {
        this.config = config;
        OkHttpClient http =
                HTTP.newBuilder().callTimeout(timeout).readTimeout(timeout).build();
        this.clients = config.rpc().stream()
                .map(address -> Web3j.build(new HttpService(address.toString(), http), config.pollMillis(), UNUSED))
                .toList();
    }

    int count() {
        return clients.size();
    }

    /** For encoding calls through the generated bindings. */
    Web3j any() {
        return clients.getFirst();
    }

    void moveOn() {
        current.updateAndGet(index -> (index + 1) % clients.size());
    }

    /** Checks every node that answers, and needs one that does. */
    void verify() {
        for (int index = 0; index < clients.size(); index++) {
            try {
                verify(index);
            } catch (IOException | ClientConnectionException | NodeRefusal e) {
                LOG.debug("{} does not answer", name(index));
            }
        }
        current.set(verified.stream().min(Integer::compare).orElseThrow(this::silence));
    }

    /**
     * Asks each node in turn until one answers: one that refuses may be over its quota, or behind. After silence the nodes
     * rest for as long as it lasted, so that a chain that hangs leaves its caller time for the others.
     */
    <R extends Response<?>> R ask(Function<Web3j, Request<?, R>> request) {
        long started = System.nanoTime();
        if (started - restUntilNanos < 0) {
            throw silence();
        }
        ChainException refusal = null;
        int first = current.get();
        for (int step = 0; step < clients.size(); step++) {
            int index = (first + step) % clients.size();
            try {
                verify(index);
                R response = send(request.apply(clients.get(index)));
                if (step > 0 && current.compareAndSet(first, index)) {
                    LOG.info("{}: moved from {} to {}", config.id(), name(first), name(index));
                }
                return response;
            } catch (IOException | ClientConnectionException e) {
                verified.remove(index);
            } catch (ChainException e) {
                refusal = Objects.requireNonNullElse(refusal, e);
            }
        }
        if (refusal != null) {
            throw refusal;
        }
        restUntilNanos = 2 * System.nanoTime() - started;
        throw silence();
    }

    private void verify(int index) throws IOException {
        if (verified.contains(index)) {
            return;
        }
        Web3j node = clients.get(index);
        BigInteger served = send(node.ethChainId()).getChainId();
        if (!served.equals(BigInteger.valueOf(config.id().number()))) {
            throw new WrongChainException(
                    name(index) + " serves chain " + served + ", but the network file lists it under " + config.id());
        }
        String code = send(node.ethGetCode(config.htlc().toString(), DefaultBlockParameterName.LATEST))
                .getCode();
        if (!Bytes32.keccak256(Numeric.hexStringToByteArray(code)).equals(config.codeHash())) {
            throw new WrongChainException("the code at " + config.htlc() + " on " + config.id()
                    + " is not the Htlc that the network file names");
        }
        verified.add(index);
    }

    private <R extends Response<?>> R send(Request<?, R> request) throws IOException {
        R response = request.send();
        if (response == null) {
            throw new IOException("empty answer");
        }
        if (response.hasError()) {
            throw new NodeRefusal(
                    config.id(), request.getMethod(), response.getError().getMessage());
        }
        return response;
    }

    private ChainException silence() {
        String names = IntStream.range(0, clients.size()).mapToObj(this::name).collect(Collectors.joining(", "));
        return new ChainException("no node of " + config.id() + " answers at " + names);
    }

    /** Providers put API keys in the path, so only the host is ever shown. */
    private String name(int index) {
        URI address = config.rpc().get(index);
        return address.getHost() + (address.getPort() < 0 ? "" : ":" + address.getPort());
    }
}
