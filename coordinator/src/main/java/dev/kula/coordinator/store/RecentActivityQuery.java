package dev.kula.coordinator.store;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Queries for the explorer: the newest offers, swaps and rounds, and lookups by id. They read no stored JSON body, so
 * they are cheap and cannot leak a secret.
 */
public final class RecentActivityQuery {
    private final Database database;

    /** An offer or a swap. {@code revision} changes when the offer fills further, or the swap's locks change. */
    public record Summary(Bytes32 id, long ordinal, String state, int revision) {}

    RecentActivityQuery(Database database) {
        this.database = database;
    }

    /** Newest first. */
    public List<Summary> offers(int most) {
        return database.query(
                "SELECT id, ordinal, state, filled AS progress FROM offers ORDER BY ordinal DESC LIMIT ?",
                RecentActivityQuery::entry,
                most);
    }

    /** Newest first. */
    public List<Summary> swaps(int most) {
        return database.query(
                "SELECT id, ordinal, state, (SELECT COUNT(*) FROM swap_locks l JOIN lock_changes c ON c.lock_id = l.id"
                        + " WHERE l.swap = swaps.id) AS progress FROM swaps ORDER BY ordinal DESC LIMIT ?",
                RecentActivityQuery::entry,
                most);
    }

    public long rounds() {
        return database.query("SELECT COALESCE(MAX(ordinal), 0) FROM rounds", row -> row.getLong(1))
                .getFirst();
    }

    /** The swaps that have this id, hashlock, lock or transaction. */
    public List<Bytes32> swapsWith(Bytes32 id) {
        return database.query(
                "SELECT id FROM swaps WHERE id = ? OR hashlock = ? UNION SELECT swap FROM swap_locks WHERE id = ?"
                        + " UNION SELECT swap FROM swap_locks WHERE id IN (SELECT lock_id FROM lock_changes WHERE tx = ?)",
                row -> Bytes32.parse(row.getString(1)),
                id,
                id,
                id,
                id);
    }

    /** The chain of a transaction that made or closed a lock. */
    public Optional<ChainId> chainOf(Bytes32 transaction) {
        return database.find(
                "SELECT chain FROM lock_changes WHERE tx = ? LIMIT 1", row -> new ChainId(row.getLong(1)), transaction);
    }

    private static Summary entry(ResultSet row) throws SQLException {
        return new Summary(
                Bytes32.parse(row.getString("id")),
                row.getLong("ordinal"),
                row.getString("state"),
                Objects.hashCode(row.getString("progress")));
    }
}
