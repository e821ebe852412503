package dev.kula.agent.seat;

import java.util.List;

/** The state to journal, and the effects to run once it is stored. */
public record SeatTransition(SeatState state, List<SeatEffect> effects) {
    static SeatTransition to(SeatState state, SeatEffect... effects) {
        return new SeatTransition(state, List.of(effects));
    }
}
