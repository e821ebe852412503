package dev.kula.matching.search;

import dev.kula.matching.Options;
import dev.kula.matching.Progress;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How long a search may run, and where it reports. With a time limit it runs by the clock on every core. Without one it
 * must count its own work, on a fixed number of workers, so that one market and seed give one result on any machine.
 */
public final class TimeBudget {
    private static final int WORKERS_WITHOUT_A_LIMIT = 4;

    private final long started = System.nanoTime();
    private final @Nullable Duration limit;
    private final Consumer<Progress> listener;
    private double bestValue = -1;

    public TimeBudget(Options options, Consumer<Progress> listener) {
        this.limit = options.timeLimit();
        this.listener = listener;
    }

    public boolean isTimed() {
        return limit != null;
    }

    /** The share of the time limit that has passed, from 0 to 1; always 0 without one. */
    public double spent() {
        if (limit == null) {
            return 0;
        }
        double seconds = limit.toSeconds() + limit.toNanosPart() / 1e9;
        return seconds <= 0 ? 1 : Math.min(1, (System.nanoTime() - started) / 1e9 / seconds);
    }

    public boolean isOver() {
        return spent() >= 1;
    }

    public int workers() {
        return isTimed() ? Runtime.getRuntime().availableProcessors() : WORKERS_WITHOUT_A_LIMIT;
    }

    /** Runs each task, in parallel, and returns their results in order. */
    public <T> List<T> inParallel(int tasks, IntFunction<T> task) {
        return IntStream.range(0, tasks).parallel().mapToObj(task).toList();
    }

    /** Tells the listener, if the value is the best so far. Any worker may call it. */
    public synchronized void report(double value, @Nullable BigDecimal bound) {
        if (value > bestValue) {
            bestValue = value;
            listener.accept(new Progress(Duration.ofNanos(System.nanoTime() - started), value, bound));
        }
    }
}
