package dev.kula.matching.partition;

import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the parts of a market on several threads, and shares a time limit among them by their numbers of lines.
 *
 * <p>The largest part starts first. The others follow from the smallest up, since a small part tends to finish early, and
 * the time that it leaves goes to the larger ones after it.
 */
final class PartScheduler {
    /** A shorter share would end before a cold JVM has loaded the search's classes. */
    private static final Duration LEAST_TIME = Duration.ofMillis(100);

    private static final int LEAST_LINES_FOR_A_THREAD = 200;

    private final List<CapacityLedger> parts;
    private final TimeBudget budget;
    private final Deque<Integer> waiting;
    private final long allLines;
    /** By thread: the share of the limit at which its present part must end. */
    private final double[] busyUntil;

    private final double[] values;
    private final @Nullable BigDecimal[] bounds;
    private long waitingLines;
    private double value;
    private BigDecimal bound = BigDecimal.ZERO;
    private int partsWithABound;

    private record Turn(int part, TimeBudget budget) {}

    PartScheduler(List<CapacityLedger> parts, TimeBudget budget) {
        this.parts = parts;
        this.budget = budget;
        waiting = IntStream.range(0, parts.size())
                .boxed()
                .sorted(Comparator.comparingInt(this::lines))
                .collect(Collectors.toCollection(ArrayDeque::new));
        allLines = waiting.stream().mapToLong(this::lines).sum();
        waitingLines = allLines;
        busyUntil = new double[threads()];
        values = new double[parts.size()];
        bounds = new BigDecimal[parts.size()];
    }

    private int threads() {
        int cores = Runtime.getRuntime().availableProcessors();
        if (budget.shareOf(LEAST_TIME) > 0) {
            // Under a time limit even one core needs two threads, or the largest part would leave the others no time.
            return Math.min(parts.size(), Math.max(2, cores));
        }
        boolean isWorthAThread = parts.size() > 1 && allLines - lines(waiting.getLast()) > LEAST_LINES_FOR_A_THREAD;
        return isWorthAThread ? Math.min(parts.size(), cores) : 1;
    }

    /** Returns the results in the order of the parts. */
    List<SearchResult> run(BiFunction<CapacityLedger, TimeBudget, SearchResult> search) {
        SearchResult[] results = new SearchResult[parts.size()];
        IntConsumer work = thread -> {
            for (Turn turn = next(thread); turn != null; turn = next(thread)) {
                results[turn.part] = search.apply(parts.get(turn.part), turn.budget);
                noteBound(turn.part, results[turn.part].bound());
            }
        };
        // These threads are their own, since the searches keep the common pool busy.
        List<CompletableFuture<Void>> helpers = IntStream.range(1, busyUntil.length)
                .mapToObj(thread -> CompletableFuture.runAsync(
                        () -> work.accept(thread), Thread.ofPlatform().daemon()::start))
                .toList();
        work.accept(0);
        helpers.forEach(PartScheduler::join);
        return List.of(results);
    }

    /** Passes on what the thread threw as it is, so that a caller can tell a lack of memory from a fault. */
    private static void join(CompletableFuture<Void> helper) {
        try {
            helper.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private synchronized @Nullable Turn next(int thread) {
        if (waiting.isEmpty()) {
            return null;
        }
        int part = waitingLines == allLines ? waiting.removeLast() : waiting.removeFirst();
        double now = budget.spent();
        busyUntil[thread] = now;
        double unclaimed =
                Arrays.stream(busyUntil).map(until -> 1 - Math.max(now, until)).sum();
        double share = Math.max(unclaimed * lines(part) / (double) waitingLines, budget.shareOf(LEAST_TIME));
        waitingLines -= lines(part);
        busyUntil[thread] = Math.min(1, now + share);
        TimeBudget time = budget.until(busyUntil[thread], (found, most) -> report(part, found, most));
        boolean isMinor = 4L * busyUntil.length * lines(part) < allLines;
        return new Turn(part, isMinor ? time.countingWork() : time);
    }

    private synchronized void report(int part, double partValue, @Nullable BigDecimal partBound) {
        value += partValue - values[part];
        values[part] = partValue;
        noteBound(part, partBound);
        budget.report(value, partsWithABound == parts.size() ? bound : null);
    }

    private synchronized void noteBound(int part, @Nullable BigDecimal partBound) {
        if (partBound != null) {
            partsWithABound += bounds[part] == null ? 1 : 0;
            bound = bound.add(partBound).subtract(Objects.requireNonNullElse(bounds[part], BigDecimal.ZERO));
            bounds[part] = partBound;
        }
    }

    private int lines(int part) {
        return parts.get(part).index().lines();
    }
}
