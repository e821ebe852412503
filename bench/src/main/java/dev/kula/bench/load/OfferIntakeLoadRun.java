package dev.kula.bench.load;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Measures how many offers are checked and stored a second, against bare signature recovery, and checks that each
 * survives a crash.
 */
final class OfferIntakeLoadRun {
    private final int offers;
    private final int connections;
    private final LoadReport report;
    private final List<Post> posts;
    private final SignatureRecoveryBaseline peer = new SignatureRecoveryBaseline();

    private record Post(Bytes32 id, byte[] request) {}

    /** The measurements of one half of the flood. */
    private record Lap(LatencyRecorder latencies, long nanos, Duration coordinatorCpu, long clientCpuNanos) {
        double rate() {
            return latencies.count() * 1e9 / nanos;
        }
    }

    /** Signs the offers in advance, with enough spare that every connection still has a post in flight at the end. */
    OfferIntakeLoadRun(FundedTraders traders, int offers, int connections, LoadReport report) {
        this.offers = offers;
        this.connections = connections;
        this.report = report;
        report.progress("signing %,d offers", offers);
        this.posts = IntStream.range(0, offers + 3 * connections)
                .parallel()
                .mapToObj(traders::resting)
                .map(signed -> new Post(signed.offer().id(), OfferFlooder.request(Json.write(signed))))
                .toList();
    }

    /** Returns the ids of the offers that were acknowledged before the coordinator was killed. */
    List<Bytes32> floodAndKill(CoordinatorProcess coordinator) throws IOException, InterruptedException {
        Duration peerTime = Duration.ofMillis(Math.min(offers / 10, 1000));
        peer.measure(peerTime);
        report.progress("posting them");
        try (var flood = new OfferFlooder(posts.stream().map(Post::request).toList())) {
            coordinator.startProfile();
            flood.open(coordinator.api().address(), connections);
            Lap cold = lap(flood, offers / 2, coordinator);
            Lap warm = lap(flood, Math.max(offers, flood.acknowledged().size() + 1), coordinator);
            coordinator.saveProfile("intake");
            flood.runUntil(Math.min(posts.size(), flood.acknowledged().size() + 1));
            coordinator.kill();
            peer.measure(peerTime);
            print(cold, warm);
            return flood.acknowledged().stream().map(i -> posts.get(i).id()).toList();
        }
    }

    private static Lap lap(OfferFlooder flood, int until, CoordinatorProcess coordinator) throws IOException {
        var threads = ManagementFactory.getThreadMXBean();
        Duration cpu = coordinator.cpuTime();
        long ownCpu = threads.getCurrentThreadCpuTime();
        long began = System.nanoTime();
        LatencyRecorder latencies = flood.runUntil(until);
        return new Lap(
                latencies,
                System.nanoTime() - began,
                coordinator.cpuTime().minus(cpu),
                threads.getCurrentThreadCpuTime() - ownCpu);
    }

    private void print(Lap cold, Lap warm) {
        peer.rates().forEach((library, rate) -> report.figure("bare recovery, " + library, "%,.0f a second", rate));
        double fastest = Collections.max(peer.rates().values());
        report.figure(
                "intake, first half", "%,.0f a second, %.3f of bare recovery", cold.rate(), cold.rate() / fastest);
        report.figure(
                "intake, second half", "%,.0f a second, %.3f of bare recovery", warm.rate(), warm.rate() / fastest);
        report.figure("its latency", "%s, with %,d in flight", warm.latencies(), connections);
        report.figure(
                "its CPU time an offer",
                "%,.0f µs in the coordinator, %,.0f µs in the client",
                warm.coordinatorCpu().toNanos() / 1e3 / warm.latencies().count(),
                warm.clientCpuNanos() / 1e3 / warm.latencies().count());
    }

    void requireKept(List<Bytes32> acknowledged, CoordinatorProcess restarted) {
        Set<Bytes32> lost = new HashSet<>(acknowledged);
        restarted
                .api()
                .forEach(
                        "/api/v1/offers?state=open&",
                        offer -> lost.remove(Bytes32.parse(offer.path("id").asText())));
        report.figure(
                "after kill -9",
                "%,d of %,d acknowledged offers are open; ready in %.1f s",
                acknowledged.size() - lost.size(),
                acknowledged.size(),
                restarted.startTime().toMillis() / 1e3);
        if (!lost.isEmpty()) {
            throw new IllegalStateException(
                    "the coordinator lost offers, such as " + lost.iterator().next());
        }
    }
}
