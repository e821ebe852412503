package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every offer that was accepted, and has not been pruned. */
public final class OfferTable {
    private final Database database;

    OfferTable(Database database) {
        this.database = database;
    }

    public void insert(List<StoredOffer> offers, long revision) {
        database.atomically(() -> {
            long first = database.query("SELECT " + Database.nextOrdinal("offers"), row -> row.getLong(1))
                    .getFirst();
            database.updateEach(
                    "INSERT INTO offers (id, ordinal, revision, owner, state, filled, body, placed_at)"
                            + " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    IntStream.range(0, offers.size()).mapToObj(i -> row(offers.get(i), first + i, revision)));
        });
    }

    private static Object[] row(StoredOffer offer, long ordinal, long revision) {
        Instant placedAt = offer.placedAt();
        return new Object[] {
            offer.id(),
            ordinal,
            revision,
            offer.offer().owner(),
            offer.state(),
            Json.write(offer.filled()),
            Json.write(offer.signed()),
            placedAt == null ? 0 : placedAt.getEpochSecond()
        };
    }

    public void update(List<StoredOffer> offers, long revision) {
        database.updateEach(
                "UPDATE offers SET state = ?, filled = ?, revision = ? WHERE id = ?",
                offers.stream()
                        .map(offer -> new Object[] {offer.state(), Json.write(offer.filled()), revision, offer.id()}));
    }

    /** The highest revision of any offer. */
    public long revision() {
        return database.query("SELECT COALESCE(MAX(revision), 0) FROM offers", row -> row.getLong(1))
                .getFirst();
    }

    /**
     * The offers changed after a revision, oldest first. The {@code + 0} stops the planner from scanning the whole
     * table by ordinal.
     */
    public List<StoredOffer> changedAfter(long revision) {
        return database.query(
                "SELECT * FROM offers WHERE revision > ? ORDER BY ordinal + 0", OfferTable::read, revision);
    }

    /** The stored offers among these ids. */
    public Map<Bytes32, StoredOffer> find(Collection<Bytes32> ids) {
        return database.queryAmong("SELECT * FROM offers WHERE id IN (%s)", OfferTable::read, ids).stream()
                .collect(Collectors.toMap(StoredOffer::id, offer -> offer));
    }

    public Optional<StoredOffer> find(Bytes32 id) {
        return database.find("SELECT * FROM offers WHERE id = ?", OfferTable::read, id);
    }

    /** The open offers, oldest first. */
    public List<StoredOffer> open() {
        return database.query(
                "SELECT * FROM offers WHERE state = ? ORDER BY ordinal", OfferTable::read, OfferState.OPEN);
    }

    public long count(OfferState state) {
        return database.query("SELECT COUNT(*) FROM offers WHERE state = ?", row -> row.getLong(1), state)
                .getFirst();
    }

    public Page<StoredOffer> page(PageRequest request) {
        return new PageQuery(database, "offers", "owner = ?", request).read(OfferTable::read);
    }

    private static StoredOffer read(ResultSet row) throws SQLException {
        long seconds = row.getLong("placed_at");
        Instant placedAt = seconds == 0 ? null : Instant.ofEpochSecond(seconds);
        return new StoredOffer(
                Bytes32.parse(row.getString("id")),
                Database.body(SignedOffer.class).read(row),
                OfferState.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
                Json.read(row.getString("filled"), OfferFill.class),
                placedAt);
    }
}
