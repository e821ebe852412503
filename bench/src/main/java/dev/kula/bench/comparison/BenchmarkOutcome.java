package dev.kula.bench.comparison;

import java.io.Serializable;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one solver fared on one market. */
sealed interface BenchmarkOutcome extends Serializable {
    /** A value, and the time from the parsed market that it took to have it. */
    record TimedValue(Duration time, double value) implements Serializable {}

    /**
     * The solver gave an answer.
     *
     * @param solveCall the part of the time inside a peer's own solve call
     * @param marks the answers that a shorter wait gave
     * @param peakBytes the most resident memory of the whole process, where the system tells
     */
    record Finished(
            TimedValue answer,
            boolean optimal,
            @Nullable Duration solveCall,
            List<TimedValue> marks,
            @Nullable Long peakBytes)
            implements BenchmarkOutcome {
        Optional<Duration> timeToReach(double value) {
            return Stream.concat(marks.stream(), Stream.of(answer))
                    .filter(mark -> mark.value() >= value)
                    .map(TimedValue::time)
                    .min(Comparator.naturalOrder());
        }
    }

    record Failed(String reason) implements BenchmarkOutcome {}
}
