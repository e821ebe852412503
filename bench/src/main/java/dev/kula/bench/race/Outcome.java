package dev.kula.bench.race;

import java.io.Serializable;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one contestant fared on one market. */
sealed interface Outcome extends Serializable {
    /** A value, and the time from the parsed market that it took to have it. */
    record Mark(Duration time, double value) implements Serializable {}

    /**
     * The contestant gave an answer.
     *
     * @param solveCall the part of the time inside a peer's own solve call
     * @param marks the answers that a shorter wait gave
     * @param peakBytes the most resident memory of the whole process, where the system tells
     */
    record Finished(
            Mark answer,
            boolean optimal,
            @Nullable Duration solveCall,
            List<Mark> marks,
            @Nullable Long peakBytes) implements Outcome {
        Optional<Duration> timeToReach(double value) {
            return Stream.concat(marks.stream(), Stream.of(answer))
                    .filter(mark -> mark.value() >= value)
                    .map(Mark::time)
                    .min(Comparator.naturalOrder());
        }
    }

    record Failed(String reason) implements Outcome {}
}
