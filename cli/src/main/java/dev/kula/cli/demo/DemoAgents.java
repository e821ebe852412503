package dev.kula.cli.demo;

import dev.kula.agent.Agent;
import dev.kula.agent.AgentListener;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Market;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** An agent for every owner, each with its own key, journal and connections. */
final class DemoAgents implements AutoCloseable {
    private static final int AT_ONCE = 4;
    private static final Duration LONGEST_CONNECTING = Duration.ofSeconds(60);

    private final Map<String, Agent> agents = new ConcurrentHashMap<>();

    /** Returns once the coordinator has welcomed every agent. */
    void start(
            DeployedMarket deployed,
            NetworkConfig network,
            Path folder,
            Function<String, UnaryOperator<SeatEffectRunner>> wrapperOf,
            Function<String, AgentListener> listenerOf)
            throws InterruptedException, ExecutionException {
        forAll(deployed.wallets().keySet(), owner -> {
            Signer signer = deployed.wallet(owner);
            Agent agent = Agent.start(
                    network,
                    signer,
                    folder.resolve(signer.address() + ".journal"),
                    wrapperOf.apply(owner),
                    listenerOf.apply(owner));
            agents.put(owner, agent);
            agent.welcomed()
                    .orTimeout(LONGEST_CONNECTING.toSeconds(), TimeUnit.SECONDS)
                    .join();
        });
    }

    /**
     * Has each owner's agent sign and post its offers. One that its owner cannot fund is left out, as in any market.
     *
     * @return the file's id of each offer posted, by its signed id
     */
    Map<Bytes32, String> post(Market market, MarketToProtocolOfferConverter translator) {
        Map<Bytes32, String> posted = new HashMap<>();
        // One at a time: the order of arrival breaks ties, and one file and seed must give one result.
        market.offers()
                .forEach(offer -> translator.translate(offer).ifPresent(draft -> {
                    try {
                        posted.put(of(offer.owner()).offers().post(draft), offer.id());
                    } catch (CoordinatorException e) {
                        if (!e.isNotFunded()) {
                            throw new IllegalStateException(
                                    "offer " + DisplayText.quoted(offer.id()) + ": " + e.getMessage(), e);
                        }
                    }
                }));
        return posted;
    }

    Agent of(String owner) {
        return Objects.requireNonNull(agents.get(owner));
    }

    private static <T> void forAll(Collection<T> items, Consumer<T> work)
            throws InterruptedException, ExecutionException {
        try (ExecutorService pool = Executors.newFixedThreadPool(AT_ONCE)) {
            try {
                for (var done : items.stream()
                        .map(item -> pool.submit(() -> work.accept(item)))
                        .toList()) {
                    done.get();
                }
            } finally {
                pool.shutdownNow();
            }
        }
    }

    @Override
    public void close() {
        agents.values().forEach(Agent::close);
    }
}
