package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;

/**
 * One chain's nodes, in order of preference. It fails over from a node that errs or lags, and returns once that node
 * recovers.
 */
final class FailoverNodePool {
    private static final Logger LOG = LoggerFactory.getLogger(FailoverNodePool.class);

    private final ChainId chain;
    private final NetworkConfig network;
    private final InstantSource clock;
    private final List<RpcEndpoint> endpoints;
    private final Map<RpcEndpoint, NodeFailureException> lastFailures = new ConcurrentHashMap<>();
    private final AtomicLong pausedUntilNanos = new AtomicLong(System.nanoTime());
    private final Map<String, AtomicLong> methodPausedUntilNanos = new ConcurrentHashMap<>();
    private volatile int current;
    private volatile Instant retryPreferredAt = Instant.MIN;

    /** A request that can be sent to any of the nodes. */
    interface Query<T> {
        T sendTo(RpcEndpoint node) throws NodeFailureException;
    }

    FailoverNodePool(ChainConfig config, NetworkConfig network, InstantSource clock) {
        this.chain = config.id();
        this.network = network;
        this.clock = clock;
        this.endpoints = config.rpc().stream()
                .map(address -> new RpcEndpoint(config, address, network))
                .toList();
    }

    ChainId chain() {
        return chain;
    }

    /** For encoding calls through the generated bindings. */
    Web3j any() {
        return endpoints.getFirst().client();
    }

    /** Verifies every node that answers, and throws if none does. */
    void verify() {
        List<RpcEndpoint> sound = new ArrayList<>();
        RpcErrorException refusal = null;
        for (RpcEndpoint node : endpoints) {
            try {
                node.verify();
                sound.add(node);
            } catch (NodeFailureException e) {
                note(node, e);
            } catch (RpcErrorException e) {
                refusal = e;
            }
        }
        if (sound.isEmpty()) {
            throw Objects.requireNonNullElseGet(refusal, this::silence);
        }
        moveTo(endpoints.indexOf(sound.getFirst()));
    }

    /** The newest block of the node in use or, if that is stale, of the node that is furthest ahead. */
    ChainHeads.Block latest() {
        ChainHeads.Block newest = inTurn(node -> node.header(DefaultBlockParameterName.LATEST));
        int first = current;
        for (int step = 1; step < endpoints.size() && !isFresh(newest); step++) {
            int index = (first + step) % endpoints.size();
            ChainHeads.Block other = headOf(index).orElse(newest);
            if (other.number() > newest.number()) {
                newest = other;
                moveTo(index);
            }
        }
        retryPreferredNodes();
        return newest;
    }

    <R extends Response<?>> R ask(Function<Web3j, Request<?, R>> request) {
        return inTurn(node -> node.ask(request));
    }

    /**
     * For a request that a claim can do without. If no node answers, only optional requests of the same method are
     * paused, since the nodes may still serve all that a claim needs.
     */
    <R extends Response<?>> R askOptional(Function<Web3j, Request<?, R>> request) {
        AtomicLong pause = methodPausedUntilNanos.computeIfAbsent(
                request.apply(any()).getMethod(), method -> new AtomicLong(System.nanoTime()));
        return inTurn(node -> node.ask(request), pause);
    }

    /**
     * Tries each node until one answers, since a node that refuses may only be over its quota or behind. If none
     * answers, calls fail at once for as long as that attempt took, so a hung chain leaves the caller time for other
     * chains.
     */
    <T> T inTurn(Query<T> query) {
        return inTurn(query, pausedUntilNanos);
    }

    private <T> T inTurn(Query<T> query, AtomicLong pause) {
        long started = System.nanoTime();
        if (started - pausedUntilNanos.get() < 0 || started - pause.get() < 0) {
            throw silence();
        }
        ChainException refusal = null;
        boolean isAnyAnswerTooLarge = false;
        int first = current;
        for (int step = 0; step < endpoints.size(); step++) {
            int index = (first + step) % endpoints.size();
            try {
                T answer = query.sendTo(endpoints.get(index));
                if (step > 0) {
                    moveTo(index);
                }
                return answer;
            } catch (NodeFailureException e) {
                note(endpoints.get(index), e);
                isAnyAnswerTooLarge |= e.kind() == NodeFailureException.Kind.TOO_LARGE;
            } catch (ChainException e) {
                if (!(refusal instanceof RpcErrorException)) {
                    refusal = e;
                    // Switch even if all nodes refuse, so that the next request does not wait for the silent node
                    // again.
                    if (step > 0 && e instanceof RpcErrorException) {
                        moveTo(index);
                    }
                }
            }
        }
        if (refusal != null) {
            throw refusal;
        }
        // An attacker can put something on the chain that is too large to read. That must not pause other requests.
        if (!isAnyAnswerTooLarge) {
            pause.set(2 * System.nanoTime() - started);
        }
        throw silence();
    }

    /**
     * Once per reaction time, checks whether a preferred node has recovered. It uses its own thread, since they may
     * still hang.
     */
    private synchronized void retryPreferredNodes() {
        int inUse = current;
        if (inUse == 0 || clock.instant().isBefore(retryPreferredAt)) {
            return;
        }
        retryPreferredAt = clock.instant().plus(network.reactionTime());
        Thread.startVirtualThread(() -> IntStream.range(0, inUse)
                .filter(index -> headOf(index).filter(this::isFresh).isPresent())
                .findFirst()
                .ifPresent(this::moveTo));
    }

    private Optional<ChainHeads.Block> headOf(int index) {
        try {
            return Optional.of(endpoints.get(index).header(DefaultBlockParameterName.LATEST));
        } catch (NodeFailureException | ChainException e) {
            LOG.debug("{}: {}", chain, e.getMessage());
            return Optional.empty();
        }
    }

    private boolean isFresh(ChainHeads.Block head) {
        return !head.time().plus(network.oldestHead()).isBefore(clock.instant());
    }

    private synchronized void moveTo(int index) {
        if (index != current) {
            LOG.info("{}: moved from {} to {}", chain, endpoints.get(current), endpoints.get(index));
            current = index;
            retryPreferredAt = clock.instant().plus(network.reactionTime());
        }
    }

    private void note(RpcEndpoint node, NodeFailureException failure) {
        LOG.debug("{} {}", node, failure.getMessage());
        lastFailures.put(node, failure);
    }

    private String withCause(RpcEndpoint node) {
        NodeFailureException failure = lastFailures.get(node);
        return failure == null || failure.kind() == NodeFailureException.Kind.UNREACHABLE
                ? node.toString()
                : node + " (it " + failure.getMessage() + ")";
    }

    private ChainException silence() {
        return new ChainException("no node of " + chain + " answers at "
                + endpoints.stream().map(this::withCause).collect(Collectors.joining(", ")));
    }
}
