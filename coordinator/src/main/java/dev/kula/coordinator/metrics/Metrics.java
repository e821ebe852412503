package dev.kula.coordinator.metrics;

import dev.kula.coordinator.chainsync.ChainClock;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.RelayerGasTable;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StorageException;
import dev.kula.coordinator.store.StoredRound;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * The coordinator's Prometheus metrics. Every series exists from the start, so that an alert on a rate sees the first
 * event too.
 */
public final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Timer rounds = Timer.builder("kula.round")
            .description("Rounds in which an offer took part, and their time")
            .serviceLevelObjectives(
                    Duration.ofMillis(10), Duration.ofMillis(100), Duration.ofSeconds(1), Duration.ofSeconds(10))
            .register(registry);

    public Metrics(
            NetworkConfig network,
            Storage storage,
            RelayerBudget budget,
            IntSupplier connected,
            BooleanSupplier isPrimary,
            ChainClock clock) {
        for (OfferState state : OfferState.values()) {
            Gauge.builder("kula.offers", () -> orUnknown(() -> storage.offers().count(state)))
                    .description("Stored offers")
                    .tag("state", state.toString())
                    .register(registry);
        }
        for (String state : SwapState.LABELS) {
            Gauge.builder("kula.swaps", () -> orUnknown(() -> storage.swaps().count(state)))
                    .description("Stored swaps")
                    .tag("state", state)
                    .register(registry);
        }
        for (ChainConfig chain : network.chains()) {
            Gauge.builder("kula.chain.head.age", () -> clock.headAge(chain.id()).toMillis() / 1000.0)
                    .description("The age of the newest block seen")
                    .baseUnit("seconds")
                    .tag("chain", chain.id().toString())
                    .register(registry);
            watchRelayer(chain.id(), storage.relayerGas(chain.id()), budget, clock);
        }
        Gauge.builder("kula.agents.connected", connected::getAsInt)
                .description("Owners whose agent has said hello to this coordinator")
                .register(registry);
        Gauge.builder("kula.chair", () -> isPrimary.getAsBoolean() ? 1 : 0)
                .description("1 if this coordinator runs the rounds")
                .register(registry);
        for (ProblemType type : ProblemType.values()) {
            refusals(type).increment(0);
        }
    }

    private void watchRelayer(ChainId chain, RelayerGasTable spent, RelayerBudget budget, ChainClock clock) {
        Gauge.builder(
                        "kula.relayer.gas.spent",
                        () -> orUnknown(() -> spent.totalAfter(clock.instant().minus(budget.window()))))
                .description("The gas that counts against the relayer's budget in the present window")
                .tag("chain", chain.toString())
                .register(registry);
        Gauge.builder("kula.relayer.gas.budget", budget::total)
                .description("The most gas that the relayer spends in a window")
                .tag("chain", chain.toString())
                .register(registry);
        for (RelayerBudget.Limit limit : RelayerBudget.Limit.values()) {
            declines(chain, limit).increment(0);
        }
    }

    public void relayerDeclined(ChainId chain, RelayerBudget.Limit limit) {
        declines(chain, limit).increment();
    }

    public void ran(StoredRound round) {
        rounds.record(Duration.ofMillis(round.millis()));
    }

    public void refused(ProblemType type) {
        refusals(type).increment();
    }

    /** Prometheus's text format. It reads the database, so it blocks. */
    public String scrape() {
        return registry.scrape();
    }

    /**
     * Gives NaN if the database fails. Micrometer would log a stack trace, and the background tasks already report the
     * failure.
     */
    private static double orUnknown(LongSupplier count) {
        try {
            return (double) count.getAsLong();
        } catch (StorageException e) {
            return Double.NaN;
        }
    }

    private Counter declines(ChainId chain, RelayerBudget.Limit limit) {
        return Counter.builder("kula.relayer.declined")
                .description("Locks that the relayer left to their owners for want of budget")
                .tag("chain", chain.toString())
                .tag("limit", limit.toString())
                .register(registry);
    }

    private Counter refusals(ProblemType type) {
        return Counter.builder("kula.refusals")
                .description("HTTP requests answered with a problem")
                .tag("type", type.label())
                .register(registry);
    }
}
