package dev.kula.coordinator.swap;

import dev.kula.protocol.swap.Plan;
import java.util.List;

/**
 * Every lock that was made is finally refunded, so the swap shows its outcome. But the contract would still accept a
 * lock for another leg, and one that is mined late sends the swap back to aborting.
 */
public record WatchingLateLocksState(AbortingState aborting, SwapOutcome outcome) implements SwapState {

    @Override
    public Plan plan() {
        return aborting.plan();
    }

    @Override
    public AbortCause cause() {
        return aborting.cause();
    }

    @Override
    public List<Integer> reserved() {
        return List.of();
    }

    SwapTransition on(SwapEvent event, SwapStateMachine machine) {
        SwapTransition step = aborting.on(event, machine);
        return step.state() instanceof AbortingState next && next.reserved().isEmpty()
                ? new SwapTransition(new WatchingLateLocksState(next, outcome), step.effects())
                : step;
    }
}
