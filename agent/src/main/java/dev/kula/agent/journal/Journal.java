package dev.kula.agent.journal;

import dev.kula.agent.settle.SeatStore;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.nio.file.Path;
import java.util.List;

/** One wallet's journal for one market. */
public final class Journal implements AutoCloseable {
    /** The statements of each format version, in order. A released one never changes: a new version adds its own. */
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
                    "CREATE UNIQUE INDEX one_offer_a_purpose ON offers (purpose) WHERE purpose <> '' AND standing = 'LIVE'"));

    private final Database database;

    private Journal(Database database) {
        this.database = database;
    }

    /** Opens the journal, creating or upgrading it as needed. */
    public static Journal open(Path file, Address owner, Bytes32 market) {
        Database database = new Database(file);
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
                upgrade(database, file);
                database.execute(
                        "INSERT INTO wallet SELECT ?, ? WHERE NOT EXISTS (SELECT 1 FROM wallet)", owner, market);
            });
            if (!database.exists("SELECT 1 FROM wallet WHERE owner = ? AND market = ?", owner, market)) {
                throw new JournalException("the journal " + file + " belongs to another wallet or market");
            }
            return new Journal(database);
        } catch (JournalException e) {
            database.close();
            throw e;
        }
    }

    private static void upgrade(Database database, Path file) {
        int version =
                database.query("PRAGMA user_version", row -> row.getInt(1)).getFirst();
        if (version > VERSIONS.size()) {
            throw new JournalException(
                    "the journal " + file + " has format " + version + ", which needs a newer release of Kula");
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
        return new SeatLedger(database, offers());
    }

    public TransactionStore transactions(ChainId chain) {
        return new TransactionLedger(database, chain);
    }

    @Override
    public void close() {
        database.close();
    }
}
