package dev.kula.coordinator.store;

import dev.kula.chain.SourceTransaction;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The lock changes found in the chains' logs, and the last final block that was read on each chain. */
public final class LockTable {
    private final Database database;

    LockTable(Database database) {
        this.database = database;
    }

    /** The last block whose logs are stored and final. */
    public Optional<Long> cursor(ChainId chain) {
        return database.find("SELECT block FROM cursors WHERE chain = ?", row -> row.getLong(1), chain.number());
    }

    /** Sets a chain's cursor, unless it has one. */
    public void startAt(ChainId chain, long block) {
        database.update(
                "INSERT INTO cursors (chain, block) VALUES (?, ?) ON CONFLICT DO NOTHING", chain.number(), block);
    }

    /** Replaces all stored changes after a block, since a reorganisation may have undone them. */
    public void replaceAfter(ChainId chain, long block, List<LockStateChange> changes, long cursor) {
        database.atomically(() -> {
            database.update("DELETE FROM lock_changes WHERE chain = ? AND block > ?", chain.number(), block);
            for (LockStateChange change : changes) {
                database.update(
                        "INSERT INTO lock_changes (lock_id, chain, state, block, tx) VALUES (?, ?, ?, ?, ?)"
                                + " ON CONFLICT (lock_id, chain, state) DO UPDATE SET block = excluded.block, tx = excluded.tx",
                        change.lock(),
                        chain.number(),
                        change.state(),
                        change.origin().block(),
                        change.origin().transaction());
            }
            database.update(
                    "INSERT INTO cursors (chain, block) VALUES (?, ?) ON CONFLICT (chain) DO UPDATE SET block = excluded.block",
                    chain.number(),
                    cursor);
        });
    }

    /** The changes to these locks. A lock's id does not name its chain, so the same id may show on another. */
    public List<LockStateChange> of(Collection<Bytes32> locks) {
        return database.queryAmong(
                "SELECT * FROM lock_changes WHERE lock_id IN (%s)",
                row -> new LockStateChange(
                        Bytes32.parse(row.getString("lock_id")),
                        LockState.valueOf(row.getString("state")),
                        new SourceTransaction(
                                new ChainId(row.getLong("chain")),
                                row.getLong("block"),
                                Bytes32.parse(row.getString("tx")))),
                locks);
    }
}
