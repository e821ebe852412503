package dev.kula.coordinator.swap;

import dev.kula.protocol.swap.Plan;
import java.util.List;

/**
 * Every lock that was made is finally refunded, so the swap shows its outcome. But the contract would still take a lock
 * for another leg, and one that lands late makes the swap abort again.
 */
public record Watching(Aborting aborting, Outcome outcome) implements SwapState {

    @Override
    public Plan plan() {
        return aborting.plan();
    }

    @Override
    public Cause cause() {
        return aborting.cause();
    }

    @Override
    public List<Integer> reserved() {
        return List.of();
    }

    Step on(SwapEvent event, SwapMachine machine) {
        Step step = aborting.on(event, machine);
        return step.state() instanceof Aborting next && next.reserved().isEmpty()
                ? new Step(new Watching(next, outcome), step.effects())
                : step;
    }
}
