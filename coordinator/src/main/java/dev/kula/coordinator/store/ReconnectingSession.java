package dev.kula.coordinator.store;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

/** Lends a database session to one thread at a time, and opens a new one when it has ended. */
final class ReconnectingSession implements AutoCloseable {
    /** The lock is fair, or a thread that makes many short calls could starve the others. */
    private final ReentrantLock turn = new ReentrantLock(true);

    private final DatabaseSession.Opener opener;
    private DatabaseSession session;
    private boolean closed;

    ReconnectingSession(DatabaseSession.Opener opener) {
        this.opener = opener;
        this.session = new DatabaseSession(opener);
    }

    <T> T lend(Function<DatabaseSession, T> borrower) {
        turn.lock();
        try {
            if (!closed && !session.isAlive()) {
                session = new DatabaseSession(opener);
            }
            return borrower.apply(session);
        } finally {
            turn.unlock();
        }
    }

    /** Closes one of its sessions, waiting until no thread is using it. */
    void end(DatabaseSession own) {
        turn.lock();
        try {
            own.close();
        } finally {
            turn.unlock();
        }
    }

    boolean isLentToThisThread() {
        return turn.isHeldByCurrentThread();
    }

    @Override
    public void close() {
        turn.lock();
        try {
            closed = true;
            session.close();
        } finally {
            turn.unlock();
        }
    }
}
