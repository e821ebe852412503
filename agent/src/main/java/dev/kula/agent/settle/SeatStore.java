package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.seat.WalletHistory;
import java.util.List;

/** Durable storage for seats. A failed write throws {@code JournalException}, which stops the agent. */
public interface SeatStore extends WalletHistory {
    /** Returns only once the state is durable. */
    void save(SeatState state);

    /** Whether the seat was ever saved. */
    boolean hasSeat(SeatId id);

    /** False while the disk is so full that a new swap could leave no room to write the claims of those under way. */
    boolean hasRoomForNewSwap();

    SignatureStore signatures();

    /** Every seat that is not closed. */
    List<SeatState> liveSeats();

    /**
     * Whether the store is a restored copy that may lack some of the wallet's actions. It stays true until
     * {@link #markCaughtUp}.
     */
    boolean isRestoredCopy();

    /** Records that every lock which the restored copy did not know has been closed. */
    void markCaughtUp();
}
