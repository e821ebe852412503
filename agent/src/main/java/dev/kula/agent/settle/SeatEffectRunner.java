package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;

/** Carries out the effects that the seat state machine requests. */
@FunctionalInterface
public interface SeatEffectRunner {
    void run(SeatId seat, SeatEffect effect);
}
