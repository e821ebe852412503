package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Bytes32;

/** One seat of one swap. */
public record SeatId(Bytes32 swap, int number) {
    @Override
    public String toString() {
        return "swap " + swap.brief() + " seat " + number;
    }
}
