package dev.kula.coordinator.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** All that differs between SQLite and PostgreSQL. An engine's schema is up to date by the time it exists. */
sealed interface DatabaseEngine extends AutoCloseable permits SqliteEngine, PostgresEngine {
    static DatabaseEngine open(DatabaseAddress address) {
        return switch (address) {
            case DatabaseAddress.File(Path path) -> SqliteEngine.open(path);
            case DatabaseAddress.Server server -> PostgresEngine.open(server);
        };
    }

    /** A connection to read with. */
    Connection connect() throws SQLException;

    /** A connection that the database ends, freeing its locks, if this process dies or falls silent. */
    Connection connectWatched() throws SQLException;

    /** Waits until no other coordinator writes, and keeps them out until this transaction ends. */
    void lockForWriting(DatabaseSession session);

    /** Takes the chair for as long as the session lasts, if it is free. Each term has a higher number than the last. */
    Optional<Long> takeChair(DatabaseSession session);

    @Override
    void close() throws IOException;
}
