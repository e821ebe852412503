package dev.kula.coordinator.store;

import dev.kula.protocol.json.Json;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One connection that writes and one that reads, so that a long listing never holds up a swap. */
final class Database implements AutoCloseable {
    private static final int PAGE_BYTES = 1 << 20;

    private final Connection writer;
    private final Connection reader;
    private final AutoCloseable tenancy;

    /** Turns the current row into a value. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** The tenancy is whatever keeps other processes out, and is closed last. */
    Database(Connection writer, Connection reader, AutoCloseable tenancy) {
        this.writer = writer;
        this.reader = reader;
        this.tenancy = tenancy;
    }

    /** Stores all of the work durably, or none of it. A nested call joins the outer one. */
    synchronized void atomically(Runnable work) {
        try {
            if (!writer.getAutoCommit()) {
                work.run();
                return;
            }
            writer.setAutoCommit(false);
            try {
                work.run();
                writer.commit();
            } catch (SQLException | RuntimeException | Error e) {
                writer.rollback();
                throw e;
            } finally {
                writer.setAutoCommit(true);
            }
        } catch (SQLException e) {
            throw failure("write", e);
        }
    }

    synchronized int update(String sql, Object... arguments) {
        try (PreparedStatement statement = writer.prepareStatement(sql)) {
            bind(statement, arguments);
            return statement.executeUpdate();
        } catch (SQLException e) {
            throw failure("write", e);
        }
    }

    /** Inside {@link #atomically} it sees what has been written so far. */
    <T> List<T> query(String sql, Row<T> row, Object... arguments) {
        Connection connection = Thread.holdsLock(this) ? writer : reader;
        synchronized (connection) {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                bind(statement, arguments);
                List<T> values = new ArrayList<>();
                try (ResultSet rows = statement.executeQuery()) {
                    while (rows.next()) {
                        values.add(row.read(rows));
                    }
                }
                return values;
            } catch (SQLException e) {
                throw failure("read", e);
            }
        }
    }

    <T> Optional<T> find(String sql, Row<T> row, Object... arguments) {
        return query(sql, row, arguments).stream().findFirst();
    }

    /** The rows of a table after the cursor, in the order of their arrival, ending early once they pass 1 MiB. {@code ownedBy} has one parameter. */
    <T> Page<T> page(String table, String ownedBy, PageRequest request, Row<T> row) {
        StringBuilder sql = new StringBuilder(" FROM " + table + " WHERE ordinal > ?");
        List<Object> arguments = new ArrayList<>(List.of(request.cursor()));
        if (request.owner() != null) {
            sql.append(" AND ").append(ownedBy);
            arguments.add(request.owner());
        }
        if (request.state() != null) {
            sql.append(" AND state = ?");
            arguments.add(request.state());
        }
        arguments.add(request.limit() + 1);
        sql.append(" ORDER BY ordinal LIMIT ?");
        List<Integer> sizes = query("SELECT octet_length(body)" + sql, each -> each.getInt(1), arguments.toArray());
        int count = 0;
        for (long bytes = 0; count < Math.min(sizes.size(), request.limit()) && bytes < PAGE_BYTES; count++) {
            bytes += sizes.get(count);
        }
        arguments.set(arguments.size() - 1, count);
        List<Map.Entry<String, T>> rows = query(
                "SELECT *" + sql, each -> Map.entry(each.getString("ordinal"), row.read(each)), arguments.toArray());
        return new Page<>(
                rows.stream().map(Map.Entry::getValue).toList(),
                sizes.size() > count && !rows.isEmpty() ? rows.getLast().getKey() : null);
    }

    /** SQL for the ordinal of a table's next row. */
    static String nextOrdinal(String table) {
        return "(SELECT COALESCE(MAX(ordinal), 0) + 1 FROM " + table + ")";
    }

    static <T> Row<T> body(Class<T> type) {
        return row -> Json.read(row.getString("body"), type);
    }

    private static void bind(PreparedStatement statement, Object[] arguments) throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            statement.setObject(i + 1, arguments[i] instanceof Number number ? number : arguments[i].toString());
        }
    }

    private static StorageException failure(String verb, Exception cause) {
        return new StorageException("cannot " + verb + " the database: " + cause.getMessage(), cause);
    }

    @Override
    public synchronized void close() {
        try (tenancy;
                writer) {
            reader.close();
        } catch (Exception e) {
            throw failure("close", e);
        }
    }
}
