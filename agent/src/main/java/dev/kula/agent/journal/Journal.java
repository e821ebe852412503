package dev.kula.agent.journal;

import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatStore;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.function.Consumer;

/** One wallet's journal for one market. */
public final class Journal implements AutoCloseable {
    /** The SQL that creates each version of the schema, in order. Never edit a released version; add a new one. */
    static final List<List<String>> VERSIONS = List.of(
            List.of(
                    "CREATE TABLE wallet (owner TEXT NOT NULL, market TEXT NOT NULL)",
                    "CREATE TABLE offers (id TEXT PRIMARY KEY, signed TEXT NOT NULL, standing TEXT NOT NULL)",
                    "CREATE TABLE seats (swap TEXT NOT NULL, seat INTEGER NOT NULL, hash TEXT, hashlock TEXT,"
                            + " live INTEGER NOT NULL, draws INTEGER NOT NULL, deadline INTEGER NOT NULL,"
                            + " state TEXT NOT NULL, PRIMARY KEY (swap, seat))",
                    "CREATE INDEX seats_by_hash ON seats (hash)",
                    "CREATE INDEX seats_by_hashlock ON seats (hashlock)",
                    "CREATE TABLE seated_offers (offer TEXT NOT NULL, swap TEXT NOT NULL, seat INTEGER NOT NULL,"
                            + " PRIMARY KEY (offer, swap, seat))",
                    "CREATE TABLE transactions (chain TEXT NOT NULL, nonce INTEGER NOT NULL, queued TEXT NOT NULL,"
                            + " PRIMARY KEY (chain, nonce))"),
            List.of(
                    "ALTER TABLE offers ADD COLUMN purpose TEXT NOT NULL DEFAULT ''",
                    "CREATE INDEX offers_by_purpose ON offers (purpose, standing)",
                    "CREATE UNIQUE INDEX one_offer_a_purpose ON offers (purpose) WHERE purpose <> '' AND standing = 'LIVE'"),
            // Seats may be in the state "uncertain" from this version on.
            List.of(
                    "ALTER TABLE wallet ADD COLUMN seal TEXT NOT NULL DEFAULT ''",
                    "ALTER TABLE wallet ADD COLUMN restored INTEGER NOT NULL DEFAULT 0"),
            // What the history and the list of offers show. Rows from before this version have none of it.
            List.of(
                    "ALTER TABLE seats ADD COLUMN changed INTEGER",
                    "CREATE TABLE offer_posts (id TEXT PRIMARY KEY, time INTEGER NOT NULL, failure TEXT,"
                            + " refused INTEGER NOT NULL DEFAULT 0)",
                    "CREATE TABLE lock_transactions (lock TEXT NOT NULL, hash TEXT NOT NULL, locks INTEGER NOT NULL,"
                            + " PRIMARY KEY (lock, hash))"),
            // An aborted swap costs the coordinator nothing, so readers must be able to skip any number of them unread.
            List.of(
                    "CREATE TABLE aborted_seats (swap TEXT NOT NULL, seat INTEGER NOT NULL, PRIMARY KEY (swap, seat))",
                    "INSERT INTO aborted_seats"
                            + " SELECT swap, seat FROM seats WHERE NOT live AND state ->> 'outcome' = 'ABORTED' ORDER BY rowid"),
            // The aborted seats whose state may yet be pruned, which leaves it empty. Older rows have no size, and
            // stay.
            List.of(
                    "ALTER TABLE aborted_seats ADD COLUMN bytes INTEGER",
                    "CREATE INDEX prunable_seats ON aborted_seats (bytes) WHERE bytes IS NOT NULL"),
            // Seats may be in the state "joined", and their proposals may have joint locks, from this version on.
            List.of(
                    "CREATE TABLE lock_signatures (lock TEXT PRIMARY KEY, swap TEXT NOT NULL, signature TEXT NOT NULL,"
                            + " approval_gas INTEGER NOT NULL, sending_gas INTEGER NOT NULL DEFAULT 0)",
                    "CREATE INDEX lock_signatures_by_swap ON lock_signatures (swap)"));

    private final JournalDatabase database;
    private final AntiRollbackSeal seal;

    private Journal(JournalDatabase database, AntiRollbackSeal seal) {
        this.database = database;
        this.seal = seal;
    }

    /** Opens the journal, creating or upgrading it as needed. */
    public static Journal open(Path file, Address owner, Bytes32 market) {
        JournalDatabase database = new JournalDatabase(file);
        return open(database, AntiRollbackSealFile.beside(file), owner, market);
    }

    /** Opens a journal on the caller's SQLite connection, such as one to an in-memory database. */
    public static Journal open(Connection connection, AntiRollbackSeal seal, Address owner, Bytes32 market) {
        return open(new JournalDatabase("in memory", connection), seal, owner, market);
    }

    static Journal open(JournalDatabase database, AntiRollbackSeal seal, Address owner, Bytes32 market) {
        try {
            for (String setting : List.of(
                    "busy_timeout = 10000",
                    "journal_mode = WAL",
                    "synchronous = FULL",
                    "fullfsync = ON",
                    "secure_delete = ON")) {
                database.execute("PRAGMA " + setting);
            }
            database.atomically(() -> {
                upgrade(database);
                database.execute(
                        "INSERT INTO wallet (owner, market) SELECT ?, ? WHERE NOT EXISTS (SELECT 1 FROM wallet)",
                        owner,
                        market);
                if (!database.exists("SELECT 1 FROM wallet WHERE owner = ? AND market = ?", owner, market)) {
                    throw new JournalException("the journal " + database + " belongs to another wallet or market");
                }
                // Only a new journal gets its first seal here. If a seal file already exists, this journal is an old
                // copy that has replaced the one which wrote it.
                if (database.exists("SELECT 1 FROM wallet WHERE seal = ?", AntiRollbackSeal.NONE)
                        && seal.read().equals(AntiRollbackSeal.NONE)) {
                    database.execute("UPDATE wallet SET seal = ?", seal.renew());
                }
            });
            return new Journal(database, seal);
        } catch (JournalException e) {
            database.close();
            throw e;
        }
    }

    private static void upgrade(JournalDatabase database) {
        int version =
                database.query("PRAGMA user_version", row -> row.getInt(1)).getFirst();
        if (version > VERSIONS.size()) {
            throw new JournalException(
                    "the journal " + database + " has format " + version + ", which needs a newer release of Kula");
        }
        if (version < VERSIONS.size()) {
            VERSIONS.subList(version, VERSIONS.size()).forEach(statements -> statements.forEach(database::execute));
            database.execute("PRAGMA user_version = " + VERSIONS.size());
        }
    }

    public OfferLedger offers() {
        return new OfferLedger(database);
    }

    public SeatStore seats() {
        return seats(stored -> {});
    }

    /** The seats, with a listener that hears of each state once it is durable. */
    public SeatStore seats(Consumer<SeatState> onStored) {
        return new SeatLedger(database, offers(), seal, onStored);
    }

    public HistoryLedger history() {
        return new HistoryLedger(database);
    }

    public TransactionStore transactions(ChainId chain) {
        return new TransactionLedger(database, chain);
    }

    @Override
    public void close() {
        database.close();
    }
}
