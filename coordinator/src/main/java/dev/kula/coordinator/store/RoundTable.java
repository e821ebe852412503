package dev.kula.coordinator.store;

import dev.kula.protocol.json.Json;

/** Every round that ran. */
public final class RoundTable {
    private final Database database;

    RoundTable(Database database) {
        this.database = database;
    }

    public void insert(StoredRound round) {
        database.update(
                "INSERT INTO rounds (body, ordinal) VALUES (?, " + Database.nextOrdinal("rounds") + ")",
                Json.write(round));
    }

    /** A page of rounds. They have no owner or state to filter by. */
    public Page<StoredRound> page(long cursor, int limit) {
        return new PageQuery(database, "rounds", "", new PageRequest(null, null, cursor, limit))
                .read(Database.body(StoredRound.class));
    }
}
