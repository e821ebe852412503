package dev.kula.coordinator.limits;

/**
 * Limits the bytes of messages that wait for a worker, which stay queued after their connections close. Half of the
 * capacity is kept for small messages.
 */
public final class MessageBacklogLimiter {
    private static final int ROOM = 16 << 20;
    private static final int SMALL = 16 << 10;
    private static final int OVERHEAD = 2 << 10;

    private int taken;

    /**
     * Reserves space for a message, if there is any. On success the caller must later call {@link #leave} with the same
     * size.
     */
    public synchronized boolean enter(int bytes) {
        boolean fits = taken + bytes + OVERHEAD <= (bytes <= SMALL ? ROOM : ROOM / 2);
        if (fits) {
            taken += bytes + OVERHEAD;
        }
        return fits;
    }

    public synchronized void leave(int bytes) {
        taken -= bytes + OVERHEAD;
    }
}
