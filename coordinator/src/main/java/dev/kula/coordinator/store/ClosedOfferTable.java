package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.SignedOffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Prunes closed offers. Anyone can post a signed offer again, so the id of a pruned one is kept until the offer has
 * expired, after which it is refused anyway.
 */
public final class ClosedOfferTable {
    private static final int ROWS_A_COMMIT = 200;
    /** A clock that is set back must not revive an offer whose id has been dropped. */
    private static final Duration KEPT_PAST_EXPIRY = Duration.ofDays(1);

    /**
     * A live swap may still fill a closed offer. The newest row and the last one changed stay too, because the next
     * ordinal and revision are counted from them.
     */
    private static final String PRUNABLE = """
            SELECT offers.revision, offers.id, offers.body FROM closed_offers JOIN offers ON offers.id = closed_offers.id
            WHERE pruned = 0 AND due <= ?
              AND offers.ordinal < (SELECT MAX(ordinal) FROM offers)
              AND offers.revision < (SELECT MAX(revision) FROM offers)
              AND offers.owner NOT IN (SELECT owner FROM swap_owners JOIN swaps ON swaps.id = swap WHERE live = 1)
            LIMIT ?""";

    private final Database database;

    private record Prunable(long revision, String id, Instant expiry) {}

    ClosedOfferTable(Database database) {
        this.database = database;
    }

    /** Deletes the offers that an earlier call found closed at least {@code kept} ago. */
    public void prune(Instant now, Duration kept) {
        List<String> newlyClosed = database.query(
                "SELECT id FROM offers WHERE state <> ? AND NOT EXISTS (SELECT 1 FROM closed_offers WHERE closed_offers.id = offers.id)",
                row -> row.getString(1),
                OfferState.OPEN);
        database.updateInTurns(
                "INSERT INTO closed_offers (id, pruned, due) VALUES (?, 0, ?) ON CONFLICT DO NOTHING",
                newlyClosed.stream().map(id -> new Object[] {id, now.getEpochSecond()}));
        var deleted = new AtomicInteger();
        do {
            database.atomically(() -> deleted.set(deleteSome(now.minus(kept))));
        } while (deleted.get() == ROWS_A_COMMIT);
        database.update(
                "DELETE FROM closed_offers WHERE pruned = 1 AND due < ?",
                now.minus(KEPT_PAST_EXPIRY).getEpochSecond());
    }

    private int deleteSome(Instant closedBy) {
        List<Prunable> offers = database.query(
                PRUNABLE,
                row -> new Prunable(
                        row.getLong("revision"),
                        row.getString("id"),
                        Database.body(SignedOffer.class).read(row).offer().expiry()),
                closedBy.getEpochSecond(),
                ROWS_A_COMMIT);
        for (Prunable offer : offers) {
            database.update(
                    "UPDATE closed_offers SET pruned = 1, due = ? WHERE id = ?",
                    offer.expiry().getEpochSecond(),
                    offer.id());
            database.update(
                    "UPDATE pruned_revision SET revision = ? WHERE revision < ?", offer.revision(), offer.revision());
            database.update("DELETE FROM offer_gas WHERE offer = ?", offer.id());
            database.update("DELETE FROM offers WHERE id = ?", offer.id());
        }
        return offers.size();
    }

    /** The pruned offers among these ids, of those that may not have expired. */
    public Set<Bytes32> prunedAmong(Collection<Bytes32> ids) {
        return Set.copyOf(database.queryAmong(
                "SELECT id FROM closed_offers WHERE id IN (%s) AND pruned = 1",
                row -> Bytes32.parse(row.getString(1)), ids));
    }

    /** The highest revision of any pruned offer. */
    public long prunedRevision() {
        return database.query("SELECT revision FROM pruned_revision", row -> row.getLong(1))
                .getFirst();
    }
}
