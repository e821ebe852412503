package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/**
 * The period that seats have for one step.
 *
 * @param excused the seats that may not be blamed for silence, for the rest of the swap
 * @param overdue the seats that took longer than their time in an earlier step, and so have shortened this one
 */
public record StepDeadline(
        Instant since,
        Instant until,
        List<Integer> excused,

        @JsonSetter(nulls = Nulls.AS_EMPTY) @JsonInclude(JsonInclude.Include.NON_EMPTY)
        List<Integer> overdue) {
    /** A coordinator that is running normally notices a timeout well within this. */
    private static final Duration NOTICED_WITHIN = Duration.ofSeconds(5);

    public StepDeadline {
        excused = List.copyOf(excused);
        overdue = List.copyOf(overdue);
    }

    static StepDeadline first(Duration length, Instant now, Proposal proposal) {
        return new StepDeadline(
                now.truncatedTo(ChronoUnit.SECONDS), StepTimeouts.end(length, now, proposal), List.of(), List.of());
    }

    StepDeadline next(Duration length, Instant now, Proposal proposal) {
        return first(length, now, proposal).excusing(excused).withOverdue(overdue);
    }

    StepDeadline excusing(List<Integer> seats) {
        return new StepDeadline(since, until, union(excused, seats), overdue);
    }

    StepDeadline withOverdue(List<Integer> seats) {
        return new StepDeadline(since, until, excused, union(overdue, seats));
    }

    private static List<Integer> union(List<Integer> some, List<Integer> others) {
        return Stream.concat(some.stream(), others.stream()).distinct().sorted().toList();
    }

    public boolean isOpen(Instant now) {
        return now.isBefore(until);
    }

    /** Whether the swap's deadlines shortened this period, in which case missing it is no offence. */
    boolean wasCutShort(Proposal proposal) {
        return !until.isBefore(proposal.releaseBy());
    }

    /**
     * The suspects that may be named as no-shows. There are none if the coordinator itself noticed the timeout late.
     */
    List<NoShow> uphold(Stream<NoShow> suspects, Instant now) {
        return endedUnwatched(now)
                ? List.of()
                : suspects.filter(suspect -> !excused.contains(suspect.seat())).toList();
    }

    boolean endedUnwatched(Instant now) {
        return now.isAfter(until.plus(NOTICED_WITHIN));
    }
}
