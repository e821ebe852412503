package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Fill;
import dev.kula.protocol.offer.SignedOffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Every offer ever taken in. */
public final class OfferTable {
    private final Database database;

    OfferTable(Database database) {
        this.database = database;
    }

    public void insert(StoredOffer offer) {
        database.update(
                "INSERT INTO offers (id, owner, state, filled, body, ordinal) VALUES (?, ?, ?, ?, ?, "
                        + Database.nextOrdinal("offers") + ")",
                offer.id(),
                offer.offer().owner(),
                offer.state(),
                Json.write(offer.filled()),
                Json.write(offer.signed()));
    }

    public void update(StoredOffer offer) {
        database.update(
                "UPDATE offers SET state = ?, filled = ? WHERE id = ?",
                offer.state(),
                Json.write(offer.filled()),
                offer.id());
    }

    public Optional<StoredOffer> find(Bytes32 id) {
        return database.find("SELECT * FROM offers WHERE id = ?", OfferTable::read, id);
    }

    /** Oldest first. */
    public List<StoredOffer> open() {
        return database.query(
                "SELECT * FROM offers WHERE state = ? ORDER BY ordinal", OfferTable::read, OfferState.OPEN);
    }

    public long count(OfferState state) {
        return database.query("SELECT COUNT(*) FROM offers WHERE state = ?", row -> row.getLong(1), state)
                .getFirst();
    }

    public Page<StoredOffer> page(PageRequest request) {
        return database.page("offers", "owner = ?", request, OfferTable::read);
    }

    private static StoredOffer read(ResultSet row) throws SQLException {
        return new StoredOffer(
                Bytes32.parse(row.getString("id")),
                Database.body(SignedOffer.class).read(row),
                OfferState.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
                Json.read(row.getString("filled"), Fill.class));
    }
}
