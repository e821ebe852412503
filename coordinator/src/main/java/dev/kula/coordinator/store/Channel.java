package dev.kula.coordinator.store;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

/** Lends a session to one thread at a time, and opens another when it has ended. */
final class Channel implements AutoCloseable {
    /** Fair, or a thread with many short turns would take them all in a row. */
    private final ReentrantLock turn = new ReentrantLock(true);

    private final Session.Opener opener;
    private Session session;
    private boolean closed;

    Channel(Session.Opener opener) {
        this.opener = opener;
        this.session = new Session(opener);
    }

    <T> T lend(Function<Session, T> borrower) {
        turn.lock();
        try {
            if (!closed && !session.isAlive()) {
                session = new Session(opener);
            }
            return borrower.apply(session);
        } finally {
            turn.unlock();
        }
    }

    /** Ends a session of its own, once nobody is using it. */
    void end(Session own) {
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
