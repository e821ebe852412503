package dev.kula.coordinator.store;

import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import java.nio.file.Path;

/** The coordinator's tables. Every method blocks, is durable when it returns, and may throw {@link StorageException}. */
public final class Storage implements AutoCloseable {
    private final Database database;

    private Storage(Database database) {
        this.database = database;
    }

    public static Storage open(Path file) {
        return new Storage(Sqlite.open(file));
    }

    public OfferTable offers() {
        return new OfferTable(database);
    }

    public SwapTable swaps() {
        return new SwapTable(database);
    }

    public LockTable locks() {
        return new LockTable(database);
    }

    public StandingTable standings() {
        return new StandingTable(database);
    }

    public BarTable bars() {
        return new BarTable(database);
    }

    public RoundTable rounds() {
        return new RoundTable(database);
    }

    public Overview overview() {
        return new Overview(database);
    }

    public TransactionStore transactions(ChainId chain, Address account) {
        return new TransactionTable(database, chain, account);
    }

    /** Stores all of the writes, or none. */
    public void atomically(Runnable writes) {
        database.atomically(writes);
    }

    /** Fails if the database does not answer. */
    public void ping() {
        database.query("SELECT COUNT(*) FROM cursors", row -> row.getLong(1));
    }

    @Override
    public void close() {
        database.close();
    }
}
