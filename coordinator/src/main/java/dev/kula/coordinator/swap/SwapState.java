package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a swap stands. Its JSON is what the database holds, and may hold secrets. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Accepting.class, name = "accepting"),
    @JsonSubTypes.Type(value = Locking.class, name = "locking"),
    @JsonSubTypes.Type(value = Releasing.class, name = "releasing"),
    @JsonSubTypes.Type(value = Claiming.class, name = "claiming"),
    @JsonSubTypes.Type(value = Aborting.class, name = "aborting"),
    @JsonSubTypes.Type(value = Watching.class, name = "watching"),
    @JsonSubTypes.Type(value = Ended.class, name = "ended")
})
public sealed interface SwapState permits Accepting, Locking, Releasing, Claiming, Aborting, Watching, Ended {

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
    default @Nullable Cause cause() {
        return null;
    }

    /** The seats whose offers may not be matched again for what this swap takes from them. */
    default List<Integer> reserved() {
        return IntStream.range(0, proposal().seats().size()).boxed().toList();
    }

    /** The seats that hold it up, at the two steps that leave no mark on a chain. */
    default List<Integer> awaited() {
        return List.of();
    }

    /** The state as the API names it. */
    default String label() {
        return switch (this) {
            case Accepting state -> "accepting";
            case Locking state -> "locking";
            case Releasing state -> "releasing";
            case Claiming state -> "claiming";
            case Aborting state -> "aborting";
            case Watching state -> state.outcome().toString();
            case Ended state -> state.outcome().toString();
        };
    }
}
