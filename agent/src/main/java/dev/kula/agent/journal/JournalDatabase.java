package dev.kula.agent.journal;

import dev.kula.agent.keys.OwnerOnlyFiles;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The journal's SQLite file. A write has reached the disk when it returns. The daemon and one-off commands share it.
 */
final class JournalDatabase implements AutoCloseable {
    private final String file;
    private final Connection connection;
    private final LongSupplier freeBytes;

    @FunctionalInterface
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    JournalDatabase(Path file) {
        this(file, () -> freeBytesAt(file.toFile()));
    }

    JournalDatabase(Path file, LongSupplier freeBytes) {
        this(file.toString(), connect(file), freeBytes);
    }

    JournalDatabase(String name, Connection connection) {
        this(name, connection, () -> Long.MAX_VALUE);
    }

    private JournalDatabase(String name, Connection connection, LongSupplier freeBytes) {
        this.file = name;
        this.connection = connection;
        this.freeBytes = freeBytes;
    }

    /** Some network and user-space file systems report no size at all, which must not pass for a full disk. */
    private static long freeBytesAt(File file) {
        return file.getTotalSpace() == 0 ? Long.MAX_VALUE : file.getUsableSpace();
    }

    /** How much more this process may write to the journal's disk. */
    long freeBytes() {
        return freeBytes.getAsLong();
    }

    private static Connection connect(Path file) {
        try {
            OwnerOnlyFiles.touch(file);
            return DriverManager.getConnection(
                    "jdbc:sqlite:" + file.toAbsolutePath().toUri());
        } catch (IOException | SQLException e) {
            throw new JournalException("cannot open the journal " + file, e);
        }
    }

    @Override
    public String toString() {
        return file;
    }

    synchronized void execute(String sql, Object... values) {
        try (PreparedStatement statement = prepare(sql, values)) {
            statement.execute();
        } catch (SQLException e) {
            throw new JournalException("cannot write the journal " + file, e);
        }
    }

    synchronized <T> List<T> query(String sql, Row<T> reader, Object... values) {
        try (PreparedStatement statement = prepare(sql, values);
                ResultSet rows = statement.executeQuery()) {
            List<T> found = new ArrayList<>();
            while (rows.next()) {
                found.add(reader.read(rows));
            }
            return found;
        } catch (SQLException | MalformedJsonException e) {
            throw new JournalException("cannot read the journal " + file, e);
        }
    }

    /** Reads the first column of each row as JSON. */
    <T> List<T> documents(Class<T> type, String sql, Object... values) {
        return query(sql, row -> Json.read(row.getString(1), type), values);
    }

    /** Reads a column of seconds since 1970, which may be null. */
    static @Nullable Instant timeAt(ResultSet row, int column) throws SQLException {
        long seconds = row.getLong(column);
        return row.wasNull() ? null : Instant.ofEpochSecond(seconds);
    }

    boolean exists(String sql, Object... values) {
        return !query(sql, row -> true, values).isEmpty();
    }

    synchronized void atomically(Runnable writes) {
        execute("BEGIN IMMEDIATE");
        try {
            writes.run();
            execute("COMMIT");
        } catch (RuntimeException failure) {
            try {
                execute("ROLLBACK");
            } catch (JournalException alreadyRolledBack) {
                failure.addSuppressed(alreadyRolledBack);
            }
            throw failure;
        }
    }

    private PreparedStatement prepare(String sql, Object... values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < values.length; i++) {
            statement.setObject(
                    i + 1,
                    values[i] instanceof Number || values[i] instanceof Boolean ? values[i] : values[i].toString());
        }
        return statement;
    }

    @Override
    public synchronized void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new JournalException("cannot close the journal " + file, e);
        }
    }
}
