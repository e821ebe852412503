package dev.kula.agent.journal;

import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The offers that this wallet has signed. An agent honours no others, whatever signature it is shown. */
public final class OfferLedger {
    private final JournalDatabase database;

    /** Whether the wallet still honours an offer. The constants' names are stored, so they must not change. */
    public enum OfferStatus {
        LIVE,
        /** The agent refuses it, but the coordinator may not know yet. */
        CANCELLING,
        CANCELLED
    }

    /** An offer in the journal. */
    public record Entry(Bytes32 id, SignedOffer signed, OfferStatus status) {}

    /**
     * When an offer was signed and posted.
     *
     * @param failure why the coordinator did not take it, or null if it did
     * @param wasRefused whether the coordinator refused it, as opposed to giving no answer
     */
    public record Posting(Instant time, @Nullable String failure, boolean wasRefused) {}

    OfferLedger(JournalDatabase database) {
        this.database = database;
    }

    /**
     * Records an offer.
     *
     * @param purpose names the intent that the offer serves, or is empty for an offer made by hand. Each purpose has at
     *     most one live offer.
     */
    public void add(Bytes32 id, SignedOffer offer, String purpose) {
        database.atomically(() -> {
            database.execute(
                    "INSERT OR IGNORE INTO offers VALUES (?, ?, ?, ?)",
                    id,
                    Json.write(offer),
                    OfferStatus.LIVE,
                    purpose);
            database.execute(
                    "INSERT OR IGNORE INTO offer_posts (id, time) SELECT id, unixepoch() FROM offers WHERE id = ?", id);
        });
        if (find(id).isEmpty()) {
            throw new IllegalStateException(
                    "another command has just signed an offer for this purpose, so this one was dropped");
        }
    }

    public void mark(Bytes32 id, OfferStatus status) {
        database.execute("UPDATE offers SET standing = ? WHERE id = ?", status, id);
    }

    public void notePostFailed(Bytes32 id, String cause, boolean wasRefused) {
        database.execute("UPDATE offer_posts SET failure = ?, refused = ? WHERE id = ?", cause, wasRefused, id);
    }

    /** Empty for an offer that was signed before the journal kept this. */
    public Optional<Posting> postingOf(Bytes32 id) {
        return database
                .query(
                        "SELECT time, failure, refused FROM offer_posts WHERE id = ?",
                        row -> new Posting(Instant.ofEpochSecond(row.getLong(1)), row.getString(2), row.getBoolean(3)),
                        id)
                .stream()
                .findFirst();
    }

    public Optional<Entry> find(Bytes32 id) {
        return select("WHERE id = ?", id).stream().findFirst();
    }

    public List<Entry> with(OfferStatus status) {
        return select("WHERE standing = ?", status);
    }

    public Optional<Entry> liveFor(String purpose) {
        return select("WHERE purpose = ? AND standing = ?", purpose, OfferStatus.LIVE).stream()
                .findFirst();
    }

    public List<String> livePurposes() {
        return database.query(
                "SELECT DISTINCT purpose FROM offers WHERE purpose <> '' AND standing = ?",
                row -> row.getString(1),
                OfferStatus.LIVE);
    }

    /** What all the offers of a purpose have moved, or still may, cancelled ones included. */
    public OfferFill drawnFor(String purpose) {
        return database
                .query(
                        "SELECT offer, state FROM seated_offers JOIN seats USING (swap, seat)"
                                + " JOIN offers ON offers.id = offer WHERE purpose = ? AND draws",
                        row -> Json.read(row.getString(2), SeatState.class)
                                .proposal()
                                .fillOf(Bytes32.parse(row.getString(1))),
                        purpose)
                .stream()
                .reduce(OfferFill.NONE, OfferFill::plus);
    }

    /** Every offer, oldest first. */
    public List<Entry> all() {
        return select("");
    }

    private List<Entry> select(String condition, Object... values) {
        return database.query(
                "SELECT id, signed, standing FROM offers " + condition + " ORDER BY rowid",
                row -> new Entry(
                        Bytes32.parse(row.getString(1)),
                        Json.read(row.getString(2), SignedOffer.class),
                        OfferStatus.valueOf(row.getString(3))),
                values);
    }
}
