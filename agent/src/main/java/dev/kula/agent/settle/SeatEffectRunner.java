package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;

/** Carries out what seats want done. */
@FunctionalInterface
public interface SeatEffectRunner {
    void run(SeatId seat, SeatEffect effect);
}
