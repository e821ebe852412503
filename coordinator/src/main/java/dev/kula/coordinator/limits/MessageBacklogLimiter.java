package dev.kula.coordinator.limits;

/** Bounds the messages that wait for a worker, which outlast their connections. Half the room is kept for small ones. */
public final class MessageBacklogLimiter {
    private static final int ROOM = 16 << 20;
    private static final int SMALL = 16 << 10;
    private static final int OVERHEAD = 2 << 10;

    private int taken;

    /** Whether there is room for a message of this size. If so, the caller must {@link #leave} with the same. */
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
