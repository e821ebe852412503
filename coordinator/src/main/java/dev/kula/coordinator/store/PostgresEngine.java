package dev.kula.coordinator.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.PGProperty;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * A PostgreSQL database that coordinators share. Its advisory locks are keyed by table id, so markets in different
 * schemas do not interfere.
 */
record PostgresEngine(DataSource source) implements DatabaseEngine {
    /** The first version with {@code idle_session_timeout}, which is what removes a primary that hangs. */
    private static final int OLDEST_VERSION = 14;

    private static final String WATCHED = """
            SET idle_session_timeout = '5s';
            SET idle_in_transaction_session_timeout = '5s';
            SET lock_timeout = '20s';
            SET default_transaction_isolation = 'read committed';
            SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
            """;

    /**
     * Ends the session of any coordinator that holds a lock and hung in the middle of a statement, where no idle
     * timeout applies.
     */
    static void endHungSessions(DatabaseSession session) {
        session.query("""
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE state = 'active' AND wait_event IN ('ClientRead', 'ClientWrite')
            AND query_start < clock_timestamp() - interval '5s'
            AND datname = current_database() AND usename = current_user
            AND pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND granted
                AND classid IN ('offers'::regclass, 'rounds'::regclass, 'mail'::regclass))
        """, row -> true);
    }

    static PostgresEngine open(DatabaseAddress.Server address) {
        try {
            DataSource source = source(address);
            try (Connection connection = source.getConnection()) {
                int version = connection.getMetaData().getDatabaseMajorVersion();
                if (version < OLDEST_VERSION) {
                    throw new SQLException(
                            "it is PostgreSQL " + version + ", and Kula needs " + OLDEST_VERSION + " or newer");
                }
            }
            Migrations.apply(source, "both", "postgresql");
            return new PostgresEngine(source);
        } catch (SQLException | FlywayException | IllegalArgumentException e) {
            throw new StorageException("cannot open the database " + address + ": " + e.getMessage(), e);
        }
    }

    private static DataSource source(DatabaseAddress.Server address) throws SQLException {
        var source = new PGSimpleDataSource();
        source.setUrl("jdbc:" + address);
        source.setApplicationName("kula coordinator");
        source.setSocketTimeout(30);
        source.setTargetServerType("primary");
        source.setReWriteBatchedInserts(true);
        for (Map.Entry<String, String> option : address.options().entrySet()) {
            if (PGProperty.forName(option.getKey()) == null) {
                throw new SQLException("PostgreSQL's JDBC driver has no option \"" + option.getKey() + "\"");
            }
            source.setProperty(option.getKey(), option.getValue());
        }
        return source;
    }

    @Override
    public Connection connect() throws SQLException {
        return source.getConnection();
    }

    @Override
    public Connection connectWatched() throws SQLException {
        Connection connection = connect();
        try (Statement statement = connection.createStatement()) {
            statement.execute(WATCHED);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** One writer at a time, as in SQLite: ordinals then rise in the order of commits, and no page skips a row. */
    @Override
    public void lockForWriting(DatabaseSession session) {
        session.query("SELECT pg_advisory_xact_lock('offers'::regclass::int, 0)", row -> true);
    }

    @Override
    public Optional<Long> takePrimaryLease(DatabaseSession session) {
        return session
                .query(
                        "SELECT txid_current() WHERE pg_try_advisory_lock('rounds'::regclass::int, 0)",
                        row -> row.getLong(1))
                .stream()
                .findFirst();
    }

    @Override
    public void close() {}
}
