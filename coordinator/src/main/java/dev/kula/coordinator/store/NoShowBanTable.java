package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The latest ban of every owner that was ever named a no-show. */
public final class NoShowBanTable {
    private final Database database;

    NoShowBanTable(Database database) {
        this.database = database;
    }

    /** Bans each owner, and bars its bonds, in the same transaction as {@code saveSwap}, so that a crash counts the offence exactly once. */
    public void add(Set<Address> owners, Bytes32 swap, Instant now, Runnable saveSwap) {
        database.atomically(() -> {
            saveSwap.run();
            for (Address owner : owners) {
                NoShowBan ban =
                        find(owner).map(last -> last.again(swap, now)).orElseGet(() -> NoShowBan.first(swap, now));
                database.update(
                        "INSERT INTO bars (owner, offences, ends, swap) VALUES (?, ?, ?, ?) ON CONFLICT (owner)"
                                + " DO UPDATE SET offences = excluded.offences, ends = excluded.ends, swap = excluded.swap",
                        owner,
                        ban.offences(),
                        ban.until().getEpochSecond(),
                        swap);
                new BondTable(database).bar(owner, swap);
            }
        });
    }

    public Optional<NoShowBan> find(Address owner) {
        return database.find(
                "SELECT * FROM bars WHERE owner = ?",
                row -> new NoShowBan(
                        row.getInt("offences"),
                        Instant.ofEpochSecond(row.getLong("ends")),
                        Bytes32.parse(row.getString("swap"))),
                owner);
    }

    public List<Address> bannedAt(Instant now) {
        return database.query(
                "SELECT owner FROM bars WHERE ends > ?",
                row -> Address.parse(row.getString("owner")),
                now.getEpochSecond());
    }
}
