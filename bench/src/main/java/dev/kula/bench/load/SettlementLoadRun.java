package dev.kula.bench.load;

import dev.kula.agent.Agent;
import dev.kula.chain.Chains;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Measures swaps settled a minute, by real agents with their journals and a coordinator that relays. */
record SettlementLoadRun(Devnet devnet, CoordinatorOptions options, Path folder, LoadReport report) {
    private static final int MOST_AGENTS = 12;
    private static final BigInteger GAS_WEI = BigInteger.TEN.pow(21);

    void run(int ringCount, Duration time) throws IOException, InterruptedException {
        report.progress("starting agents for %,d rings", ringCount);
        var random = new Random(2);
        List<Signer> owners = Stream.generate(() -> Signer.random(random))
                .limit(Math.min(MOST_AGENTS, (long) SwappingAgentRing.SEATS * ringCount))
                .toList();
        owners.forEach(owner -> devnet.mint(
                owner.address(),
                new Amount(ChainAsset.nativeOf(Devnet.FIRST), GAS_WEI),
                new Amount(ChainAsset.nativeOf(Devnet.SECOND), GAS_WEI)));
        List<SwappingAgentRing> rings = new ArrayList<>();
        for (int i = 0; i < ringCount; i++) {
            int first = i * SwappingAgentRing.SEATS % owners.size();
            rings.add(new SwappingAgentRing(devnet, i, owners.subList(first, first + SwappingAgentRing.SEATS)));
        }
        Path phrase = Files.writeString(Files.createDirectories(folder).resolve("relayer"), Devnet.MNEMONIC);
        Map<Signer, Agent> agents = new HashMap<>();
        try (var coordinator =
                CoordinatorProcess.start(devnet.network(), folder, options, "--mnemonic-file=" + phrase)) {
            NetworkConfig network =
                    devnet.network().withCoordinator(coordinator.api().address());
            try {
                owners.forEach(
                        owner -> agents.put(owner, Agent.start(network, owner, folder.resolve(owner + ".journal"))));
                agents.values()
                        .forEach(agent ->
                                agent.welcomed().orTimeout(60, TimeUnit.SECONDS).join());
                measure(
                        rings,
                        time,
                        coordinator,
                        ring -> ring.swap(
                                network, owner -> Objects.requireNonNull(agents.get(owner)), coordinator.api()));
            } finally {
                agents.values().forEach(Agent::close);
            }
        }
    }

    private interface Swapper {
        void swap(SwappingAgentRing ring) throws InterruptedException;
    }

    private void measure(List<SwappingAgentRing> rings, Duration time, CoordinatorProcess coordinator, Swapper swapper)
            throws IOException, InterruptedException {
        // A ring's first swap also approves its tokens, and warms the JVMs.
        swapFor(Duration.ZERO, rings, swapper);
        coordinator.startProfile();
        Duration cpu = coordinator.cpuTime();
        long began = System.nanoTime();
        LatencyRecorder swaps = swapFor(time, rings, swapper);
        double seconds = (System.nanoTime() - began) / 1e9;
        cpu = coordinator.cpuTime().minus(cpu);
        coordinator.saveProfile("swaps");
        Chains chains = NetworkOptions.connect(devnet.network());
        rings.forEach(ring -> ring.requirePaid(chains));
        report.figure(
                "swaps settled",
                "%,.0f a minute: %,d in %.1f s, %,d at once",
                swaps.count() * 60 / seconds,
                swaps.count(),
                seconds,
                rings.size());
        report.figure("from offers to settled", "%s", swaps);
        report.figure("CPU time a swap", "%,d ms in the coordinator", cpu.toMillis() / swaps.count());
    }

    /** Each ring swaps at least once, and finishes the swap that it is in when the time is up. */
    private static LatencyRecorder swapFor(Duration time, List<SwappingAgentRing> rings, Swapper swapper)
            throws InterruptedException {
        var latencies = new LatencyRecorder();
        long end = System.nanoTime() + time.toNanos();
        List<Callable<SwappingAgentRing>> work = rings.stream()
                .<Callable<SwappingAgentRing>>map(ring -> () -> {
                    do {
                        long began = System.nanoTime();
                        swapper.swap(ring);
                        latencies.addSince(began);
                    } while (System.nanoTime() < end);
                    return ring;
                })
                .toList();
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            for (Future<SwappingAgentRing> done : threads.invokeAll(work)) {
                if (done.state() == Future.State.FAILED) {
                    throw new CompletionException(done.exceptionNow());
                }
            }
        }
        return latencies;
    }
}
