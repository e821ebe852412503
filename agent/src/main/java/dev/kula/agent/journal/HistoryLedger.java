package dev.kula.agent.journal;

import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what the journal keeps of past swaps. No decision about funds depends on it. */
public final class HistoryLedger {
    private static final int MOST_ABORTED_SEATS = 10;

    private final JournalDatabase database;

    /**
     * One seat of one swap.
     *
     * @param hashlock null if the swap ended before it had a plan
     * @param changedAt when the seat's state last changed, or null if that was before the journal kept times
     */
    public record RecordedSeat(
            SeatState state,
            @Nullable Bytes32 hashlock,
            @Nullable Instant changedAt) {
        /** The locks of all of the swap's legs, whether or not they were ever made. */
        public List<LockTerms> locks() {
            return hashlock == null ? List.of() : Plan.locksOf(state.proposal(), hashlock);
        }

        /** The locks that this seat sends or receives. */
        public List<LockTerms> ownLocks() {
            List<Leg> own = Stream.concat(state.outgoingLegs().stream(), state.incomingLegs().stream())
                    .toList();
            return locks().stream()
                    .filter(lock -> own.contains(state.proposal().legs().get(lock.leg())))
                    .toList();
        }
    }

    /**
     * A transaction that the agent signed. It may have been replaced, and so never mined.
     *
     * @param locks how many locks it acts on, which share its gas
     */
    public record SignedTransaction(Bytes32 hash, int locks) {}

    HistoryLedger(JournalDatabase database) {
        this.database = database;
    }

    /** The wallet's last seats, oldest first, without the aborted ones that have been pruned. */
    public List<RecordedSeat> lastSeats(int most) {
        return select("WHERE state <> '' ORDER BY rowid DESC LIMIT ?", most).reversed();
    }

    /**
     * An offer's seats, oldest first. Of those that ended without having locked anything it gives only the last few,
     * since a coordinator can make enough of them to fill the memory.
     */
    public List<RecordedSeat> seatsOf(Bytes32 offer) {
        return select(
                "JOIN seated_offers USING (swap, seat) WHERE offer = ?1 AND state <> ''"
                        + " AND seated_offers.rowid NOT IN"
                        + " (SELECT older.rowid FROM seated_offers older JOIN aborted_seats aborted USING (swap, seat)"
                        + " WHERE offer = ?1 ORDER BY aborted.rowid DESC LIMIT -1 OFFSET ?2) ORDER BY seats.rowid",
                offer,
                MOST_ABORTED_SEATS);
    }

    public List<SignedTransaction> transactionsFor(Bytes32 lock) {
        return database.query(
                "SELECT hash, locks FROM lock_transactions WHERE lock = ?",
                row -> new SignedTransaction(Bytes32.parse(row.getString(1)), row.getInt(2)),
                lock);
    }

    private List<RecordedSeat> select(String rest, Object... values) {
        return database.query(
                "SELECT state, hashlock, changed FROM seats " + rest,
                row -> {
                    String hashlock = row.getString(2);
                    return new RecordedSeat(
                            Json.read(row.getString(1), SeatState.class),
                            hashlock == null ? null : Bytes32.parse(hashlock),
                            JournalDatabase.timeAt(row, 3));
                },
                values);
    }
}
