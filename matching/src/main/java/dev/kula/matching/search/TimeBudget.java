package dev.kula.matching.search;

import dev.kula.matching.Progress;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How long a search may run, and where it reports its progress. With a time limit a search runs by the clock, on every
 * core. Without one it counts its own work, on a fixed number of workers, so that one market and seed give one result on
 * any machine.
 */
public final class TimeBudget {
    private static final int WORKERS_WITHOUT_A_LIMIT = 4;

    /** Hears of each better result. */
    public interface ProgressListener {
        void improved(double value, @Nullable BigDecimal bound);
    }

    private final LongSupplier nanoClock;
    private final long started;
    /** Infinite with no time limit. */
    private final double nanos;

    private final boolean usesAllItsTime;
    private final ProgressListener listener;
    private double bestValue = -1;

    private TimeBudget(
            LongSupplier nanoClock, long started, double nanos, boolean usesAllItsTime, ProgressListener listener) {
        this.nanoClock = nanoClock;
        this.started = started;
        this.nanos = nanos;
        this.usesAllItsTime = usesAllItsTime;
        this.listener = listener;
    }

    /** A budget that starts now. */
    public static TimeBudget of(@Nullable Duration limit, LongSupplier nanoClock, Consumer<Progress> listener) {
        long started = nanoClock.getAsLong();
        double nanos = limit == null ? Double.POSITIVE_INFINITY : limit.toSeconds() * 1e9 + limit.toNanosPart();
        return new TimeBudget(
                nanoClock,
                started,
                nanos,
                limit != null,
                (value, bound) ->
                        listener.accept(new Progress(Duration.ofNanos(nanoClock.getAsLong() - started), value, bound)));
    }

    /** A budget for one step, from now until this share of the limit has passed. Nobody hears of its progress. */
    public TimeBudget until(double share) {
        return until(share, (value, bound) -> {});
    }

    public TimeBudget until(double share, ProgressListener stepListener) {
        long now = nanoClock.getAsLong();
        double rest = Double.isInfinite(nanos) ? nanos : share * nanos - (double) (now - started);
        return new TimeBudget(nanoClock, now, rest, usesAllItsTime, stepListener);
    }

    /** The same time, for a search that also stops when it has done the work that it would do with no limit. */
    public TimeBudget countingWork() {
        return new TimeBudget(nanoClock, started, nanos, false, listener);
    }

    /** Whether the search should go on until its time is up. If not, it counts its work, and still stops in time. */
    public boolean usesAllItsTime() {
        return usesAllItsTime;
    }

    /** The share of the time limit that has passed, from 0 to 1; always 0 without one. */
    public double spent() {
        if (Double.isInfinite(nanos)) {
            return 0;
        }
        return nanos <= 0 ? 1 : Math.min(1, (double) (nanoClock.getAsLong() - started) / nanos);
    }

    public boolean isOver() {
        return spent() >= 1;
    }

    /** The share of the limit that this much time is; 0 without one. */
    public double shareOf(Duration time) {
        return nanos <= 0 ? 1 : (double) time.toNanos() / nanos;
    }

    public int workers() {
        return usesAllItsTime ? Runtime.getRuntime().availableProcessors() : WORKERS_WITHOUT_A_LIMIT;
    }

    /** Runs each task, in parallel, and returns their results in order. */
    public <T> List<T> inParallel(int tasks, IntFunction<T> task) {
        return IntStream.range(0, tasks).parallel().mapToObj(task).toList();
    }

    /** Tells the listener, if the value is the best so far. Any worker may call it. */
    public synchronized void report(double value, @Nullable BigDecimal bound) {
        if (value > bestValue) {
            bestValue = value;
            listener.improved(value, bound);
        }
    }
}
