package dev.kula.bench.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Records the latencies of one kind of request. Any thread may add to it. */
final class LatencyRecorder {
    private final List<Long> nanos = new ArrayList<>();

    synchronized void addSince(long began) {
        add(System.nanoTime() - began);
    }

    synchronized void add(long taken) {
        nanos.add(taken);
    }

    synchronized int count() {
        return nanos.size();
    }

    /** A percentile, by the nearest-rank method. */
    private double millisAt(int percent) {
        return nanos.get((int) Math.ceilDiv((long) nanos.size() * percent, 100) - 1) / 1e6;
    }

    @Override
    public synchronized String toString() {
        Collections.sort(nanos);
        return nanos.isEmpty()
                ? "none"
                : String.format(
                        Locale.ROOT, "p50 %,.1f, p99 %,.1f, max %,.1f ms", millisAt(50), millisAt(99), millisAt(100));
    }
}
