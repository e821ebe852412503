package dev.kula.coordinator.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** Everything that differs between SQLite and PostgreSQL. Opening an engine migrates its schema. */
sealed interface DatabaseEngine extends AutoCloseable permits SqliteEngine, PostgresEngine {
    static DatabaseEngine open(DatabaseAddress address) {
        return switch (address) {
            case DatabaseAddress.File(Path path) -> SqliteEngine.open(path);
            case DatabaseAddress.Server server -> PostgresEngine.open(server);
        };
    }

    /** A connection to read with. */
    Connection connect() throws SQLException;

    /** A connection that the database closes, freeing its locks, if this process dies or hangs. */
    Connection connectWatched() throws SQLException;

    /** Waits until no other coordinator writes, and keeps them out until this transaction ends. */
    void lockForWriting(DatabaseSession session);

    /**
     * Takes the primary's lock for the life of the session, if it is free. Returns a term number that is higher than
     * any before.
     */
    Optional<Long> takePrimaryLease(DatabaseSession session);

    @Override
    void close() throws IOException;
}
