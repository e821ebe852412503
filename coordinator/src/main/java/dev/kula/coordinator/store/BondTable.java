package dev.kula.coordinator.store;

import dev.kula.chain.ChainHeads;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Bond;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The market's final bonds, and how far the logs have been searched for them. */
public final class BondTable {
    private static final int MOST_LISTED = 1000;

    private final Database database;

    BondTable(Database database) {
        this.database = database;
    }

    /** The last block that was searched for bonds in this asset. */
    public Optional<Long> cursor(ChainAsset asset) {
        return database.find("SELECT block FROM bond_cursors WHERE asset = ?", row -> row.getLong(1), asset);
    }

    /** Adds the bonds found up to a final block, and forgets those that had expired by then. A barred one stays barred. */
    public void add(ChainAsset asset, List<Bond> found, ChainHeads.Block upTo) {
        database.atomically(() -> {
            for (Bond bond : found) {
                database.update(
                        "INSERT INTO bonds (id, asset, owner, amount, deadline) VALUES (?, ?, ?, ?, ?)"
                                + " ON CONFLICT DO NOTHING",
                        bond.lock().id(),
                        asset,
                        bond.owner(),
                        bond.amount().units().toString(),
                        bond.deadline().getEpochSecond());
            }
            database.update(
                    "DELETE FROM bonds WHERE asset = ? AND deadline <= ?",
                    asset,
                    upTo.time().getEpochSecond());
            database.update(
                    "INSERT INTO bond_cursors (asset, block) VALUES (?, ?)"
                            + " ON CONFLICT (asset) DO UPDATE SET block = excluded.block",
                    asset,
                    upTo.number());
        });
    }

    /** Bars every bond that a no-show has now. */
    void bar(Address owner, Bytes32 swap) {
        database.update("UPDATE bonds SET barred_by = ? WHERE owner = ? AND barred_by IS NULL", swap, owner);
    }

    public List<StoredBond> unbarred(ChainAsset asset) {
        return database.query("SELECT * FROM bonds WHERE asset = ? AND barred_by IS NULL", BondTable::read, asset);
    }

    /** An owner's bonds, barred or not, the longest lasting first. */
    public List<StoredBond> of(Address owner, ChainAsset asset) {
        return database.query(
                "SELECT * FROM bonds WHERE owner = ? AND asset = ? ORDER BY deadline DESC, id LIMIT " + MOST_LISTED,
                BondTable::read,
                owner,
                asset);
    }

    private static StoredBond read(ResultSet row) throws SQLException {
        String barredBy = row.getString("barred_by");
        return new StoredBond(
                Bytes32.parse(row.getString("id")),
                Address.parse(row.getString("owner")),
                ChainAsset.parse(row.getString("asset")),
                new BigInteger(row.getString("amount")),
                Instant.ofEpochSecond(row.getLong("deadline")),
                barredBy == null ? null : Bytes32.parse(barredBy));
    }
}
