package dev.kula.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Measures the API's latency while rounds run over a full book, with every owner's agent connected. */
final class FullBookLoadRun {
    /** Rounds run back to back, so that every probe overlaps one. */
    static final String BACK_TO_BACK = "--round-interval=10ms";
    /**
     * The passive agents never accept, and an owner that was barred for that would have its offers left out of rounds.
     */
    static final String NO_BARS = "--accept-window=600s";

    private static final Duration PATIENCE = Duration.ofSeconds(100);
    private static final Duration POLL = Duration.ofMillis(250);

    private final FundedTraders traders;
    private final CoordinatorProcess coordinator;
    private final CoordinatorApiClient api;
    private final LoadReport report;

    FullBookLoadRun(FundedTraders traders, CoordinatorProcess coordinator, LoadReport report) {
        this.traders = traders;
        this.coordinator = coordinator;
        this.api = coordinator.api();
        this.report = report;
    }

    void run(List<Bytes32> open, Duration time) throws IOException, InterruptedException {
        report.figure("live heap with the book", "%,d MiB", coordinator.liveHeapMib());
        try (var listeners = new PassiveAgentStreams()) {
            long began = System.nanoTime();
            LatencyRecorder hellos =
                    listeners.connect(api.address(), traders.network().market(), traders.owners());
            report.figure(
                    "connecting agents",
                    "%,d in %.1f s; %s",
                    hellos.count(),
                    (System.nanoTime() - began) / 1e9,
                    hellos);
            report.progress("probing during rounds");
            coordinator.startProfile();
            // A round's time is stated in whole seconds.
            long since = Instant.now().getEpochSecond() + 1;
            LatencyProber probes = probe(open, time, since);
            try {
                probes.finish(report);
            } finally {
                coordinator.saveProfile("book");
            }
            print(roundsSince(since));
            report.figure("live heap during rounds", "%,d MiB", coordinator.liveHeapMib());
            long connected = api.gauge("kula_agents_connected");
            report.figure("agents at the end", "%,d connected, sent %,d proposals", connected, listeners.proposals());
            if (connected != traders.owners().size()) {
                throw new IllegalStateException("the coordinator dropped agents");
            }
        }
    }

    /**
     * Probes for the given time, and then on until a round that began with every agent connected has proposed a swap.
     */
    private LatencyProber probe(List<Bytes32> open, Duration time, long since) throws InterruptedException {
        var random = new Random(1);
        List<Signer> owners = traders.owners();
        var probes = new LatencyProber();
        probes.add("reading an offer", i -> api.get("/api/v1/offers/" + open.get(random.nextInt(open.size()))));
        probes.add(
                "listing 20 of an owner",
                i -> api.get("/api/v1/offers?limit=20&owner=" + owners.get(i % owners.size())));
        probes.add("posting an offer", i -> api.post(Json.write(traders.crossing(i))));
        long least = time.toMillis() * LatencyProber.EACH_A_SECOND / 1000;
        CompletableFuture<Void> roundEnded =
                CompletableFuture.runAsync(() -> awaitRound(since), Thread::startVirtualThread);
        for (int i = 0; i < least || !roundEnded.isDone(); i++) {
            probes.sendNext();
        }
        return probes;
    }

    private void awaitRound(long since) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (swapsOf(roundsSince(since)) == 0 && System.nanoTime() < end) {
            LockSupport.parkNanos(POLL.toNanos());
        }
    }

    private List<JsonNode> roundsSince(long second) {
        List<JsonNode> rounds = new ArrayList<>();
        api.forEach("/api/v1/rounds?", rounds::add);
        rounds.removeIf(round -> round.path("time").asLong() < second);
        return rounds;
    }

    private static int swapsOf(List<JsonNode> rounds) {
        return rounds.stream().mapToInt(round -> round.path("swaps").size()).sum();
    }

    private void print(List<JsonNode> rounds) {
        if (swapsOf(rounds) == 0) {
            throw new IllegalStateException(
                    rounds.size() + " rounds ended and none proposed a swap, in " + PATIENCE.toSeconds() + " s");
        }
        var times = new LatencyRecorder();
        rounds.forEach(round ->
                times.add(TimeUnit.MILLISECONDS.toNanos(round.path("millis").asLong())));
        report.figure("rounds", "%,d; %,d swaps proposed", rounds.size(), swapsOf(rounds));
        // Offers leave the rounds as swaps reserve them, so only the fullest shows that the whole book took part.
        report.figure(
                "the fullest round",
                "%,d offers",
                roundsSince(0).stream()
                        .mapToInt(round -> round.path("offers").asInt())
                        .max()
                        .orElseThrow());
        report.figure("a round's time", "%s", times);
    }
}
