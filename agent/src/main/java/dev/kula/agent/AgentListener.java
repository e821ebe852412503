package dev.kula.agent;

import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;

/**
 * Hears what an agent does, on the agent's own threads. No method may block or throw, since a claim may be waiting for
 * its turn.
 */
public interface AgentListener {
    AgentListener NONE = new AgentListener() {};

    default void connected() {}

    /** The link to the coordinator broke, or could not be made. It is told once, however many attempts follow. */
    default void disconnected(String cause) {}

    /** A seat's state has been stored, which may be the same kind of state as before. It can hold secrets. */
    default void seatStored(SeatState seat) {}

    /**
     * The seat's signature of a joint lock has gone to the coordinator, which may happen more than once. An inner seat
     * needs nothing more from its agent.
     */
    default void signed(SeatState seat) {}

    default void declined(SeatId seat, String reason) {}
}
