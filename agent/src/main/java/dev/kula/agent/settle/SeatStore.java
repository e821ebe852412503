package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.seat.WalletHistory;
import java.util.List;
import java.util.Optional;

/** Where seats outlive the process. A failure to store is a {@code JournalException}, and stops the agent. */
public interface SeatStore extends WalletHistory {
    /** Returns only once the state is durable. */
    void save(SeatState state);

    Optional<SeatState> seat(SeatId id);

    /** Every seat that is not closed. */
    List<SeatState> liveSeats();

    /** Whether the store is a copy that may lack some of what the wallet has done. It says so until it has caught up. */
    boolean isRestoredCopy();

    /** Records that no lock is left of those that a restored copy did not know. */
    void markCaughtUp();
}
