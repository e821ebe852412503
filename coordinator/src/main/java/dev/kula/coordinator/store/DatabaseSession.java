package dev.kula.coordinator.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One JDBC connection, for one thread at a time. It never reconnects, so when it ends, its locks are gone for good. */
final class DatabaseSession implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseSession.class);
    private static final int MOST_PREPARED = 128;
    private static final int PING_SECONDS = 5;
    private static final Duration TRUSTED_FOR = Duration.ofSeconds(2);

    private final Connection connection;
    private final LinkedHashMap<String, PreparedStatement> prepared = new LinkedHashMap<>(16, 0.75f, true);
    private boolean inTransaction;
    private boolean ended;
    private long usedAt = System.nanoTime();

    interface Opener {
        Connection open() throws SQLException;
    }

    /** Something done with JDBC. */
    interface Work<T> {
        T on(Connection connection) throws SQLException;
    }

    DatabaseSession(Opener opener) {
        try {
            connection = opener.open();
        } catch (SQLException e) {
            throw failure("reach", e);
        }
    }

    /** Stores all of the work durably, or none of it. */
    void transact(Runnable work) {
        use("write", connection -> {
            connection.setAutoCommit(false);
            inTransaction = true;
            boolean committed = false;
            try {
                work.run();
                connection.commit();
                committed = true;
                return true;
            } finally {
                endTransaction(committed);
            }
        });
    }

    private void endTransaction(boolean committed) {
        inTransaction = false;
        try {
            if (!committed) {
                connection.rollback();
            }
            connection.setAutoCommit(true);
        } catch (SQLException e) {
            close();
        }
    }

    boolean isInTransaction() {
        return inTransaction;
    }

    int update(String sql, Object... arguments) {
        return use("write", connection -> bind(sql, arguments).executeUpdate());
    }

    /** Runs one statement for each row of arguments, in one exchange with the database. */
    void updateEach(String sql, List<Object[]> rows) {
        if (!rows.isEmpty()) {
            use("write", connection -> {
                for (Object[] row : rows) {
                    bind(sql, row).addBatch();
                }
                return prepare(sql).executeBatch();
            });
        }
    }

    <T> List<T> query(String sql, Database.Row<T> row, Object... arguments) {
        return use("read", connection -> {
            List<T> values = new ArrayList<>();
            try (ResultSet rows = bind(sql, arguments).executeQuery()) {
                while (rows.next()) {
                    values.add(row.read(rows));
                }
            }
            return values;
        });
    }

    <T> T use(String verb, Work<T> work) {
        try {
            T result = work.on(connection);
            usedAt = System.nanoTime();
            return result;
        } catch (SQLException e) {
            // SQLite's driver closes a prepared statement that has failed.
            forgetStatements();
            if (!inTransaction) {
                ping();
            }
            throw failure(verb, e);
        }
    }

    /**
     * Whether the session still works. It pings the database only after an idle period, in which the connection may
     * have closed.
     */
    boolean isAlive() {
        return inTransaction || (!ended && (System.nanoTime() - usedAt < TRUSTED_FOR.toNanos() || ping()));
    }

    /** Whether the database answers. If not, the session ends. */
    boolean ping() {
        try {
            if (!ended && connection.isValid(PING_SECONDS)) {
                usedAt = System.nanoTime();
                return true;
            }
        } catch (SQLException e) {
            LOG.debug("the database does not answer: {}", e.getMessage());
        }
        close();
        return false;
    }

    private PreparedStatement bind(String sql, Object[] arguments) throws SQLException {
        PreparedStatement statement = prepare(sql);
        for (int i = 0; i < arguments.length; i++) {
            statement.setObject(i + 1, arguments[i] instanceof Number number ? number : arguments[i].toString());
        }
        return statement;
    }

    private PreparedStatement prepare(String sql) throws SQLException {
        PreparedStatement statement = prepared.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            prepared.put(sql, statement);
            if (prepared.size() > MOST_PREPARED) {
                prepared.pollFirstEntry().getValue().close();
            }
        }
        return statement;
    }

    private void forgetStatements() {
        prepared.values().forEach(DatabaseSession::closeQuietly);
        prepared.clear();
    }

    private static StorageException failure(String verb, SQLException cause) {
        // A failed batch's message quotes its arguments, which may be secrets. The next exception in the chain has only
        // the cause.
        SQLException plain = Objects.requireNonNullElse(cause.getNextException(), cause);
        return new StorageException("cannot " + verb + " the database: " + plain.getMessage(), plain);
    }

    private static void closeQuietly(AutoCloseable part) {
        try {
            part.close();
        } catch (Exception e) {
            LOG.debug("cannot close a part of a session: {}", e.getMessage());
        }
    }

    @Override
    public void close() {
        ended = true;
        closeQuietly(connection);
    }
}
