package dev.kula.agent.settle;

import dev.kula.agent.seat.History;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import java.util.List;
import java.util.Optional;

/** Where seats outlive the process. A failure to store is a {@code JournalException}, and stops the agent. */
public interface SeatStore extends History {
    /** Returns only once the state is durable. */
    void save(SeatState state);

    Optional<SeatState> seat(SeatId id);

    /** Every seat that is not closed. */
    List<SeatState> liveSeats();
}
