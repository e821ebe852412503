package dev.kula.coordinator.store;

import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.util.Optional;

/** The coordinator's tables. Every method blocks, is durable when it returns, and may throw {@link StorageException}. */
public final class Storage implements AutoCloseable {
    private final Database database;

    Storage(Database database) {
        this.database = database;
    }

    /** Opens a database that is new, or that holds this market, and brings its schema up to date. */
    public static Storage open(DatabaseAddress address, Bytes32 market) {
        var storage = new Storage(new Database(DatabaseEngine.open(address)));
        try {
            storage.dedicate(address, market);
            return storage;
        } catch (StorageException e) {
            storage.close();
            throw e;
        }
    }

    /**
     * Ties the database to one market. Another market's swaps are on other chains, so this coordinator would see no
     * locks and call them off.
     */
    private void dedicate(DatabaseAddress address, Bytes32 market) {
        database.update("INSERT INTO market (id) SELECT ? WHERE NOT EXISTS (SELECT 1 FROM market)", market);
        String stored =
                database.query("SELECT id FROM market", row -> row.getString(1)).getFirst();
        if (!stored.equals(market.toString())) {
            throw new StorageException(
                    "the database " + address + " holds market " + stored + ", but the network file names " + market
                            + "; give each market a database of its own",
                    null);
        }
    }

    /** Whether other coordinators may have this database open too. */
    public boolean isShared() {
        return database.engine() instanceof PostgresEngine;
    }

    /** Takes the primary's lease, or returns empty if another coordinator holds it. */
    public Optional<PrimaryLease> takePrimaryLease() {
        return database.takePrimaryLease();
    }

    void resign() {
        database.resign();
    }

    boolean holdsPrimaryLease() {
        return database.holdsPrimaryLease();
    }

    /** Opens a mailbox, which is possible only if the database {@link #isShared}. */
    public ClusterMailbox openMailbox() {
        return new ClusterMailbox(database.engine());
    }

    public OfferTable offers() {
        return new OfferTable(database);
    }

    public ClosedOfferTable closedOffers() {
        return new ClosedOfferTable(database);
    }

    public SwapTable swaps() {
        return new SwapTable(database);
    }

    public OfferGasTable offerGas() {
        return new OfferGasTable(database);
    }

    public RelayerGasTable relayerGas(ChainId chain) {
        return new RelayerGasTable(database, chain);
    }

    public LockTable locks() {
        return new LockTable(database);
    }

    public UnfilledReasonTable unfilledReasons() {
        return new UnfilledReasonTable(database);
    }

    public NoShowBanTable bans() {
        return new NoShowBanTable(database);
    }

    public BondTable bonds() {
        return new BondTable(database);
    }

    public RoundTable rounds() {
        return new RoundTable(database);
    }

    public RecentActivityQuery recentActivity() {
        return new RecentActivityQuery(database);
    }

    public IdPrefixQuery idPrefixes() {
        return new IdPrefixQuery(database);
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
