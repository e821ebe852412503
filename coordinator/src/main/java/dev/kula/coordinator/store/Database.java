package dev.kula.coordinator.store;

import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs SQL on two sessions, one for writes and one for reads, so that a long listing never delays a swap. */
final class Database implements AutoCloseable {
    private static final int ROWS_A_TURN = 1000;

    private final DatabaseEngine engine;
    private final ReconnectingSession writer;
    private final ReconnectingSession reader;

    /** In the primary's view of the database, the only session that may write. It is null in any other view. */
    private final @Nullable DatabaseSession fence;

    /** Turns the current row into a value. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    Database(DatabaseEngine engine) {
        this(engine, new ReconnectingSession(engine::connectWatched), new ReconnectingSession(engine::connect), null);
    }

    private Database(
            DatabaseEngine engine,
            ReconnectingSession writer,
            ReconnectingSession reader,
            @Nullable DatabaseSession fence) {
        this.engine = engine;
        this.writer = writer;
        this.reader = reader;
        this.fence = fence;
    }

    DatabaseEngine engine() {
        return engine;
    }

    Optional<PrimaryLease> takePrimaryLease() {
        return writer.lend(session -> engine.takePrimaryLease(session)
                .map(term -> new PrimaryLease(term, new Storage(new Database(engine, writer, reader, session)))));
    }

    void resign() {
        writer.end(Objects.requireNonNull(fence));
    }

    boolean holdsPrimaryLease() {
        try {
            return writer.lend(session -> session.equals(fence) && session.ping());
        } catch (StorageException unreachable) {
            return false;
        }
    }

    /** Stores all of the work durably, or none of it, with no other writer in between. A nested call joins the outer one. */
    void atomically(Runnable work) {
        write(session -> work.run());
    }

    int update(String sql, Object... arguments) {
        var count = new AtomicInteger();
        write(session -> count.set(session.update(sql, arguments)));
        return count.get();
    }

    void updateEach(String sql, Stream<Object[]> rows) {
        List<Object[]> all = rows.toList();
        write(session -> session.updateEach(sql, all));
    }

    /** Writes rows that need not be atomic in many short transactions, so that no swap or offer waits long. */
    void updateInTurns(String sql, Stream<Object[]> rows) {
        List<Object[]> turn = new ArrayList<>();
        for (Iterator<Object[]> rest = rows.iterator(); rest.hasNext(); ) {
            turn.add(rest.next());
            if (turn.size() == ROWS_A_TURN || !rest.hasNext()) {
                updateEach(sql, turn.stream());
                turn.clear();
            }
        }
    }

    private void write(Consumer<DatabaseSession> work) {
        writer.lend(session -> {
            if (fence != null && !fence.equals(session)) {
                throw new StorageException(
                        "cannot write the database: this coordinator is no longer the primary", null);
            }
            if (session.isInTransaction()) {
                work.accept(session);
            } else {
                session.transact(() -> {
                    engine.lockForWriting(session);
                    work.accept(session);
                });
            }
            return session;
        });
    }

    /** Inside {@link #atomically} it sees what has been written so far. */
    <T> List<T> query(String sql, Row<T> row, Object... arguments) {
        return (writer.isLentToThisThread() ? writer : reader).lend(session -> session.query(sql, row, arguments));
    }

    /** Runs a query whose {@code %s} stands for a list of values, as in {@code id IN (%s)}. */
    <T> List<T> queryAmong(String sql, Row<T> row, Collection<?> values) {
        if (values.isEmpty()) {
            return List.of();
        }
        // The list is padded with repeats to a power of two, so that a few prepared statements serve every length.
        Object[] given = values.toArray();
        Object[] padded = new Object[Integer.highestOneBit(2 * given.length - 1)];
        Arrays.setAll(padded, i -> given[Math.min(i, given.length - 1)]);
        return query(sql.replace("%s", "?" + ", ?".repeat(padded.length - 1)), row, padded);
    }

    <T> Optional<T> find(String sql, Row<T> row, Object... arguments) {
        return query(sql, row, arguments).stream().findFirst();
    }

    /** SQL for the ordinal of a table's next row. */
    static String nextOrdinal(String table) {
        return "(SELECT COALESCE(MAX(ordinal), 0) + 1 FROM " + table + ")";
    }

    static <T> Row<T> body(Class<T> type) {
        return row -> Json.read(row.getString("body"), type);
    }

    @Override
    public void close() {
        try (engine;
                writer) {
            reader.close();
        } catch (IOException e) {
            throw new StorageException("cannot close the database: " + e.getMessage(), e);
        }
    }
}
