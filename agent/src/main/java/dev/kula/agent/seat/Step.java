package dev.kula.agent.seat;

import java.util.List;

/** The state to journal, and the effects to run once it is stored. */
public record Step(SeatState state, List<SeatEffect> effects) {
    static Step to(SeatState state, SeatEffect... effects) {
        return new Step(state, List.of(effects));
    }
}
