package dev.kula.coordinator.store;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.postgresql.PGConnection;

/**
 * A coordinator's address in a shared database, for one thread. It lasts as long as its session. Mail goes through a
 * table, because a notification holds only 8,000 bytes and any role may listen to it.
 */
public final class ClusterMailbox implements AutoCloseable {
    private static final int MOST_AT_ONCE = 64;
    private static final String OPEN = "SELECT objid::int FROM pg_locks WHERE locktype = 'advisory' AND granted"
            + " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
            + " AND classid = 'mail'::regclass";

    private final DatabaseSession session;
    private final int id;
    private boolean mayHaveMore;

    /** {@code peer} is the mailbox that it goes to, or came from. An id is above 0, and is not used again. */
    public record Mail(int peer, String body) {}

    ClusterMailbox(DatabaseEngine engine) {
        session = new DatabaseSession(engine::connectWatched);
        try {
            id = session.query("SELECT nextval('mailboxes')", row -> row.getInt(1))
                    .getFirst();
            // Mail that a crash of the database loses is sent again, so it need not wait for the disk.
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

    /** Waits at most so long for mail, and takes some of it. Each sender's comes in the order in which it was sent. */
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

    /** How much of what it has sent is still unread. */
    public int unread() {
        return session.query("SELECT COUNT(*) FROM mail WHERE sender = ?", row -> row.getInt(1), id)
                .getFirst();
    }

    /** Keeps it from lapsing while its mail is being dealt with. */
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

    /** The other mailboxes that are open. It keeps this one from lapsing, so call it at least once a second. */
    public Set<Integer> peers() {
        PostgresEngine.evictTheSilent(session);
        session.update("DELETE FROM mail WHERE recipient NOT IN (" + OPEN + ")");
        return Set.copyOf(session.query(OPEN + " AND objid::int <> ?", row -> row.getInt(1), id));
    }

    @Override
    public void close() {
        session.close();
    }
}
