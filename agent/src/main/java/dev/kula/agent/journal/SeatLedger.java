package dev.kula.agent.journal;

import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatStore;
import dev.kula.agent.settle.SignatureStore;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.GasBudget;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Stores each seat's latest state. Hashes and hashlocks are kept for ever, so that the agent never accepts one twice.
 */
final class SeatLedger implements SeatStore {
    /** Room for over a thousand small rings, but only for a few of the largest that a coordinator can propose. */
    private static final long MOST_BYTES_OF_ABORTED_SEATS = 4_000_000;

    /** About three times the size of all the seats that may be live, which leaves room for transactions and the log. */
    private static final long LEAST_FREE_BYTES = 100_000_000;

    private final JournalDatabase database;
    private final OfferLedger offers;
    private final SignatureLedger signatures;
    private final AntiRollbackSeal seal;
    private final Consumer<SeatState> onStored;

    SeatLedger(JournalDatabase database, OfferLedger offers, AntiRollbackSeal seal, Consumer<SeatState> onStored) {
        this.database = database;
        this.offers = offers;
        this.signatures = new SignatureLedger(database);
        this.seal = seal;
        this.onStored = onStored;
    }

    @Override
    public void save(SeatState state) {
        Bytes32 swap = state.id().swap();
        int seat = state.seat();
        database.atomically(() -> {
            database.execute(
                    "INSERT INTO seats (swap, seat, live, draws, deadline, state, changed)"
                            + " VALUES (?, ?, ?, ?, ?, ?, unixepoch())"
                            + " ON CONFLICT DO UPDATE SET live = excluded.live, draws = excluded.draws,"
                            + " state = excluded.state, changed = excluded.changed",
                    swap,
                    seat,
                    !(state instanceof SeatState.Closed),
                    state.drawsOnOffers(),
                    state.proposal().releaseBy().getEpochSecond(),
                    Json.write(state));
            if (state instanceof SeatState.Accepted accepted) {
                database.execute(
                        "UPDATE seats SET hash = ? WHERE swap = ? AND seat = ?",
                        accepted.secret().hash(),
                        swap,
                        seat);
                for (Bytes32 offer : state.proposal().seats().get(seat).offers()) {
                    database.execute("INSERT OR IGNORE INTO seated_offers VALUES (?, ?, ?)", offer, swap, seat);
                }
            } else if (state instanceof SeatState.Planned planned) {
                database.execute(
                        "UPDATE seats SET hashlock = ? WHERE swap = ? AND seat = ?",
                        planned.plan().hashlock(),
                        swap,
                        seat);
                // A lock, a secret or a waiver may be sent after this write, so every earlier copy of the journal must
                // be detectable as stale.
                renewSeal();
            } else if (state instanceof SeatState.Closed closed && closed.outcome() == SeatState.Outcome.ABORTED) {
                database.execute(
                        "INSERT OR IGNORE INTO aborted_seats"
                                + " SELECT swap, seat, length(state) FROM seats WHERE swap = ? AND seat = ?",
                        swap,
                        seat);
                pruneAbortedSeats();
            }
        });
        onStored.accept(state);
    }

    /**
     * A coordinator can abort large swaps at no cost, so the oldest lose their state, which only the history shows. The
     * columns that the checks read stay.
     */
    private void pruneAbortedSeats() {
        String excess = "SELECT id FROM (SELECT rowid AS id, sum(bytes) OVER (ORDER BY rowid DESC) AS total"
                + " FROM aborted_seats INDEXED BY prunable_seats WHERE bytes IS NOT NULL) WHERE total > ?";
        for (long row : database.query(excess, found -> found.getLong(1), MOST_BYTES_OF_ABORTED_SEATS)) {
            database.execute(
                    "UPDATE seats SET state = '' WHERE (swap, seat) = (SELECT swap, seat FROM aborted_seats WHERE rowid = ?)",
                    row);
            database.execute("UPDATE aborted_seats SET bytes = NULL WHERE rowid = ?", row);
        }
    }

    @Override
    public boolean hasRoomForNewSwap() {
        return database.freeBytes() >= LEAST_FREE_BYTES;
    }

    private void renewSeal() {
        database.execute("UPDATE wallet SET seal = ?", seal.renew());
    }

    @Override
    public boolean isRestoredCopy() {
        database.atomically(() -> {
            if (!database.exists("SELECT 1 FROM wallet WHERE seal = ?", seal.read())) {
                database.execute("UPDATE wallet SET restored = 1");
                renewSeal();
            }
        });
        return database.exists("SELECT 1 FROM wallet WHERE restored");
    }

    @Override
    public void markCaughtUp() {
        database.execute("UPDATE wallet SET restored = 0");
    }

    @Override
    public boolean hasSeat(SeatId id) {
        return database.exists("SELECT 1 FROM seats WHERE swap = ? AND seat = ?", id.swap(), id.number());
    }

    @Override
    public SignatureStore signatures() {
        return signatures;
    }

    @Override
    public GasBudget.Usage jointLockGas(Bytes32 offer) {
        return signatures.gasOf(offer);
    }

    @Override
    public List<SeatState> liveSeats() {
        return database.documents(SeatState.class, "SELECT state FROM seats WHERE live ORDER BY rowid");
    }

    @Override
    public Optional<Offer> liveOffer(Bytes32 id) {
        return offers.find(id)
                .filter(entry -> entry.status() == OfferLedger.OfferStatus.LIVE)
                .map(entry -> entry.signed().offer());
    }

    @Override
    public Optional<Offer> signedOffer(Bytes32 id) {
        return offers.find(id).map(entry -> entry.signed().offer());
    }

    @Override
    public List<SeatState> seatsOf(Bytes32 offer) {
        return database.documents(
                SeatState.class,
                "SELECT state FROM seated_offers JOIN seats USING (swap, seat)"
                        + " LEFT JOIN aborted_seats aborted USING (swap, seat) WHERE offer = ? AND aborted.swap IS NULL",
                offer);
    }

    @Override
    public int seatsWithNoPlan(Bytes32 offer, Instant since) {
        return database.query(
                        "SELECT count(*) FROM seated_offers JOIN seats USING (swap, seat)"
                                + " WHERE offer = ? AND NOT live AND hashlock IS NULL AND deadline > ?",
                        row -> row.getInt(1),
                        offer,
                        since.getEpochSecond())
                .getFirst();
    }

    @Override
    public int seatsGivenUp(Bytes32 offer, Instant since) {
        return database.query(
                        "SELECT count(*) FROM seated_offers JOIN seats USING (swap, seat)"
                                + " WHERE NOT draws AND hashlock IS NOT NULL AND deadline > ?2 AND (offer = ?1 OR offer IN"
                                + " (SELECT kin.id FROM offers own JOIN offers kin USING (purpose) WHERE own.id = ?1 AND purpose <> ''))",
                        row -> row.getInt(1),
                        offer,
                        since.getEpochSecond())
                .getFirst();
    }

    @Override
    public boolean hasHashOutside(Bytes32 swap, Bytes32 hash) {
        return database.exists("SELECT 1 FROM seats WHERE hash = ? AND swap <> ?", hash, swap);
    }

    @Override
    public boolean hasHashlockOutside(Bytes32 swap, Bytes32 hashlock) {
        return database.exists("SELECT 1 FROM seats WHERE hashlock = ? AND swap <> ?", hashlock, swap);
    }
}
