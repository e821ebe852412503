package dev.kula.bench.load;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/**
 * Sends requests on a fixed schedule, whether or not earlier ones have been answered, and times each from when it was
 * due. A client that waited would count a long stall only once.
 */
final class LatencyProber {
    static final int MOST_WAITING = 2000;
    static final int EACH_A_SECOND = 20;

    private final Map<String, Kind> kinds = new LinkedHashMap<>();
    private final List<CompletableFuture<Void>> answers = new ArrayList<>();
    private final long began = System.nanoTime();
    private int sent;

    private record Kind(IntFunction<CompletableFuture<String>> request, LatencyRecorder latencies) {}

    /** The function sends the request of a given number. */
    void add(String name, IntFunction<CompletableFuture<String>> request) {
        kinds.put(name, new Kind(request, new LatencyRecorder()));
    }

    /** Waits until the next request of each kind is due, and sends them. */
    void sendNext() throws InterruptedException {
        long due = began + TimeUnit.SECONDS.toNanos(sent) / EACH_A_SECOND;
        TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
        for (Kind kind : kinds.values()) {
            answers.add(
                    kind.request().apply(sent).thenRun(() -> kind.latencies().addSince(due)));
        }
        sent++;
    }

    /** Waits for every answer, and fails if one was a refusal. */
    void finish(LoadReport report) {
        try {
            CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                    .join();
        } finally {
            kinds.forEach((name, kind) -> report.figure(
                    name,
                    "%s; %,d of %,d answered",
                    kind.latencies(),
                    kind.latencies().count(),
                    sent));
        }
    }
}
