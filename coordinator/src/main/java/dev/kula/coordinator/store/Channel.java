package dev.kula.coordinator.store;

import java.util.function.Function;

/** Lends a session to one thread at a time, and opens another when it has ended. */
final class Channel implements AutoCloseable {
    private final Session.Opener opener;
    private Session session;
    private boolean closed;

    Channel(Session.Opener opener) {
        this.opener = opener;
        this.session = new Session(opener);
    }

    synchronized <T> T lend(Function<Session, T> borrower) {
        if (!closed && !session.isAlive()) {
            session = new Session(opener);
        }
        return borrower.apply(session);
    }

    boolean isLentToThisThread() {
        return Thread.holdsLock(this);
    }

    @Override
    public synchronized void close() {
        closed = true;
        session.close();
    }
}
