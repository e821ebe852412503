package dev.kula.coordinator.store;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.postgresql.PGConnection;

/**
 * A coordinator's mailbox in a shared database. It is for one thread, and lasts as long as its session. Messages go
 * through a table, because a PostgreSQL notification holds only 8,000 bytes and any role may listen to it.
 */
public final class ClusterMailbox implements AutoCloseable {
    private static final int MOST_AT_ONCE = 64;
    private static final String OPEN = "SELECT objid::int FROM pg_locks WHERE locktype = 'advisory' AND granted"
            + " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
            + " AND classid = 'mail'::regclass";

    private final DatabaseSession session;
    private final int id;
    private boolean mayHaveMore;

    /**
     * A message. {@code peer} is the id of the mailbox that it goes to, or came from. Ids are above 0, and never
     * reused.
     */
    public record Mail(int peer, String body) {}

    ClusterMailbox(DatabaseEngine engine) {
        session = new DatabaseSession(engine::connectWatched);
        try {
            id = session.query("SELECT nextval('mailboxes')", row -> row.getInt(1))
                    .getFirst();
            // Messages that are lost in a database crash are resent, so commits need not wait for the disk.
            session.update("SET synchronous_commit = off");
            session.update("LISTEN kula_mail_" + id);
            session.query("SELECT pg_advisory_lock('mail'::regclass::int, ?)", row -> true, id);
        } catch (StorageException e) {
            session.close();
            throw e;
        }
    }

    public void send(List<Mail> mail) {
        if (mail.isEmpty()) {
            return;
        }
        session.transact(() -> {
            session.updateEach(
                    "INSERT INTO mail (sender, recipient, body) VALUES (?, ?, ?)",
                    mail.stream()
                            .map(each -> new Object[] {id, each.peer(), each.body()})
                            .toList());
            mail.stream().map(Mail::peer).distinct().forEach(peer -> session.update("NOTIFY kula_mail_" + peer));
        });
    }

    /**
     * Waits up to the given time, and returns a batch of messages. Each sender's arrive in the order in which they were
     * sent.
     */
    public List<Mail> receive(Duration wait) {
        if (!mayHaveMore && !isNotified(wait)) {
            return List.of();
        }
        List<Mail> mail = session.query(
                "WITH taken AS (DELETE FROM mail WHERE ordinal IN"
                        + " (SELECT ordinal FROM mail WHERE recipient = ? ORDER BY ordinal LIMIT ?) RETURNING *)"
                        + " SELECT sender, body FROM taken ORDER BY ordinal",
                row -> new Mail(row.getInt(1), row.getString(2)),
                id,
                MOST_AT_ONCE);
        mayHaveMore = mail.size() == MOST_AT_ONCE;
        return mail;
    }

    /** Whether the last {@link #receive} left nothing behind. */
    public boolean isDrained() {
        return !mayHaveMore;
    }

    /** How many of the messages that this mailbox sent are still unread. */
    public int unread() {
        return session.query("SELECT COUNT(*) FROM mail WHERE sender = ?", row -> row.getInt(1), id)
                .getFirst();
    }

    /** Keeps the session from timing out while its messages are being handled. */
    public void keepAlive() {
        session.isAlive();
    }

    private boolean isNotified(Duration wait) {
        return session.use(
                "read",
                connection -> connection
                                .unwrap(PGConnection.class)
                                .getNotifications((int) Math.max(1, wait.toMillis()))
                                .length
                        > 0);
    }

    /**
     * The other open mailboxes. The query also keeps this session from timing out, so call it at least once a second.
     */
    public Set<Integer> peers() {
        PostgresEngine.endHungSessions(session);
        session.update("DELETE FROM mail WHERE recipient NOT IN (" + OPEN + ")");
        return Set.copyOf(session.query(OPEN + " AND objid::int <> ?", row -> row.getInt(1), id));
    }

    @Override
    public void close() {
        session.close();
    }
}
