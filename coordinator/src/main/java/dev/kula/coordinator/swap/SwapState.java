package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The state of one swap. It is stored as JSON, and may hold secrets. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = AcceptingState.class, name = "accepting"),
    @JsonSubTypes.Type(value = LockingState.class, name = "locking"),
    @JsonSubTypes.Type(value = ReleasingState.class, name = "releasing"),
    @JsonSubTypes.Type(value = ClaimingState.class, name = "claiming"),
    @JsonSubTypes.Type(value = AbortingState.class, name = "aborting"),
    @JsonSubTypes.Type(value = WatchingLateLocksState.class, name = "watching"),
    @JsonSubTypes.Type(value = EndedState.class, name = "ended")
})
public sealed interface SwapState
        permits AcceptingState,
                LockingState,
                ReleasingState,
                ClaimingState,
                AbortingState,
                WatchingLateLocksState,
                EndedState {

    /** Every value of {@link #label}. */
    List<String> LABELS = List.of(
            "accepting", "locking", "releasing", "claiming", "aborting", "settled", "refunded", "aborted", "broken");

    /** Null until every seat has accepted. */
    @Nullable
    Plan plan();

    default Proposal proposal() {
        return Objects.requireNonNull(plan()).proposal();
    }

    /** Null unless the swap was called off. */
    default @Nullable AbortCause cause() {
        return null;
    }

    /** The seats whose offers are reserved for this swap, so that the same amounts are not matched again. */
    default List<Integer> reserved() {
        return IntStream.range(0, proposal().seats().size()).boxed().toList();
    }

    /**
     * The seats that the swap is waiting for, in the steps that do not show on a chain: accepting, signing a joint lock and releasing.
     */
    default List<Integer> awaited() {
        return List.of();
    }

    /** The state as the API names it. */
    default String label() {
        return switch (this) {
            case AcceptingState state -> "accepting";
            case LockingState state -> "locking";
            case ReleasingState state -> "releasing";
            case ClaimingState state -> "claiming";
            case AbortingState state -> "aborting";
            case WatchingLateLocksState state -> state.outcome().toString();
            case EndedState state -> state.outcome().toString();
        };
    }
}
