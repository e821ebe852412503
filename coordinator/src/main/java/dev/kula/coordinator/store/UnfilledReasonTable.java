package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The last known reason why each open offer is unfilled. */
public final class UnfilledReasonTable {
    private final Database database;

    UnfilledReasonTable(Database database) {
        this.database = database;
    }

    public Map<Bytes32, UnfilledReason> all() {
        return database
                .query("SELECT * FROM standings", row -> Map.entry(Bytes32.parse(row.getString("offer")), read(row)))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    public Optional<UnfilledReason> find(Bytes32 offer) {
        return database.find("SELECT * FROM standings WHERE offer = ?", UnfilledReasonTable::read, offer);
    }

    /** Writes only the differences, since most reasons are the same as a round ago. */
    public void replace(Map<Bytes32, UnfilledReason> stored, Map<Bytes32, UnfilledReason> next) {
        database.updateInTurns(
                "DELETE FROM standings WHERE offer = ?",
                stored.keySet().stream()
                        .filter(offer -> !next.containsKey(offer))
                        .map(offer -> new Object[] {offer}));
        database.updateInTurns(
                "INSERT INTO standings (offer, passes, reason, detail) VALUES (?, ?, ?, ?) ON CONFLICT (offer)"
                        + " DO UPDATE SET passes = excluded.passes, reason = excluded.reason, detail = excluded.detail",
                next.entrySet().stream()
                        .filter(each -> !each.getValue().equals(stored.get(each.getKey())))
                        .map(each -> row(each.getKey(), each.getValue())));
    }

    /** The offers that the last round left out for want of a bond, or because a swap had stopped at their owner's seat. */
    public Set<Bytes32> sidelined() {
        return Set.copyOf(database.query(
                "SELECT offer FROM standings WHERE reason IN ('no-gas', 'no-bond', 'owner-away')",
                row -> Bytes32.parse(row.getString(1))));
    }

    public Set<Address> absentees() {
        return Set.copyOf(database.query("SELECT owner FROM absentees", row -> Address.parse(row.getString(1))));
    }

    public boolean isAbsent(Address owner) {
        return database.find("SELECT 1 FROM absentees WHERE owner = ?", row -> true, owner)
                .isPresent();
    }

    /** Absence is stored by owner, so an agent that connects or leaves changes one row, however many offers it has. */
    public void replaceAbsentees(Set<Address> stored, Set<Address> next) {
        database.updateInTurns(
                "DELETE FROM absentees WHERE owner = ?",
                stored.stream().filter(owner -> !next.contains(owner)).map(owner -> new Object[] {owner}));
        database.updateInTurns(
                "INSERT INTO absentees (owner) VALUES (?) ON CONFLICT DO NOTHING",
                next.stream().filter(owner -> !stored.contains(owner)).map(owner -> new Object[] {owner}));
    }

    private static Object[] row(Bytes32 offer, UnfilledReason unfilled) {
        return new Object[] {offer, unfilled.passedOver(), unfilled.reason(), unfilled.detail()};
    }

    private static UnfilledReason read(ResultSet row) throws SQLException {
        return new UnfilledReason(row.getString("reason"), row.getString("detail"), row.getInt("passes"));
    }
}
