package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * No lock can change again.
 *
 * @param paid the seats with an outgoing leg that was claimed; the swap counts against their offers' limits
 */
public record Ended(
        Proposal proposal,
        @JsonSetter(nulls = Nulls.SET) @Nullable Plan plan,
        Outcome outcome,
        @JsonSetter(nulls = Nulls.SET) @Nullable Cause cause,
        List<Integer> paid)
        implements SwapState {

    public Ended {
        paid = List.copyOf(paid);
    }

    static Ended of(Plan plan, Locks locks, @Nullable Cause cause) {
        Outcome outcome = locks.outcome();
        return new Ended(
                plan.proposal(),
                plan,
                outcome,
                outcome == Outcome.SETTLED ? null : cause,
                locks.payersOf(Locks.Lock::isClaimed));
    }

    @Override
    public List<Integer> reserved() {
        return List.of();
    }

    Step on(SwapEvent event) {
        return event instanceof SwapEvent.Heard heard && outcome != Outcome.SETTLED
                ? remind(this, heard, cause == null ? "the swap ended " + outcome : cause.reason())
                : Step.to(this);
    }

    static Step remind(SwapState state, SwapEvent.Heard heard, String reason) {
        return SwapMachine.answerWhenOff(heard.message(), reason)
                .map(abort -> Step.to(state).tell(heard.owner(), abort))
                .orElseGet(() -> Step.to(state));
    }
}
