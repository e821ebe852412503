package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the last round made of each offer that it left unfilled. */
public final class StandingTable {
    private final Database database;

    StandingTable(Database database) {
        this.database = database;
    }

    public Map<Bytes32, Standing> all() {
        return database
                .query("SELECT * FROM standings", row -> Map.entry(Bytes32.parse(row.getString("offer")), read(row)))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    public Optional<Standing> find(Bytes32 offer) {
        return database.find("SELECT * FROM standings WHERE offer = ?", StandingTable::read, offer);
    }

    /** Writes only what differs, since most offers stand as they did a round ago. */
    public void replace(Map<Bytes32, Standing> stored, Map<Bytes32, Standing> next) {
        if (next.equals(stored)) {
            return;
        }
        database.atomically(() -> {
            database.updateEach(
                    "DELETE FROM standings WHERE offer = ?",
                    differing(stored, next).map(each -> new Object[] {each.getKey()}));
            database.updateEach(
                    "INSERT INTO standings (offer, passes, reason, detail) VALUES (?, ?, ?, ?)",
                    differing(next, stored).map(each -> row(each.getKey(), each.getValue())));
        });
    }

    private static Stream<Map.Entry<Bytes32, Standing>> differing(
            Map<Bytes32, Standing> these, Map<Bytes32, Standing> others) {
        return these.entrySet().stream().filter(each -> !each.getValue().equals(others.get(each.getKey())));
    }

    private static Object[] row(Bytes32 offer, Standing standing) {
        return new Object[] {offer, standing.passedOver(), standing.reason(), standing.detail()};
    }

    private static Standing read(ResultSet row) throws SQLException {
        return new Standing(row.getString("reason"), row.getString("detail"), row.getInt("passes"));
    }
}
