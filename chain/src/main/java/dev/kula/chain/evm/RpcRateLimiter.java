package dev.kula.chain.evm;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps the calls to one node within its rate limit. No call waits until the node has refused one. After that, each
 * second allows about as many calls as the node last accepted in a second, and the allowance grows while it refuses
 * none.
 */
final class RpcRateLimiter {
    private static final long SECOND = Duration.ofSeconds(1).toNanos();
    /** A call counts a little longer than a second, because the node's second starts when the call arrives. */
    private static final long WINDOW = SECOND + SECOND / 20;

    private static final long TIME_TO_EARN_A_CALL = 5 * SECOND;
    /**
     * Other chains may share the API key and have used up that second, so below this the allowance falls one step at a
     * time.
     */
    private static final int FIRST_GUESS = 5;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Deque<Long> recentCalls = new ArrayDeque<>();
    private final Deque<Thread> waitingSends = new ArrayDeque<>();
    private final Deque<Thread> waitingReads = new ArrayDeque<>();
    private long allowed = Integer.MAX_VALUE;
    private long refusedAt = System.nanoTime();
    private long pausedUntil = refusedAt;

    /**
     * Waits for a call's turn. Sends go before reads, and each kind goes in order of arrival.
     *
     * @param deadline by {@link System#nanoTime}
     * @return false, as soon as it is clear that the turn would come after the deadline
     */
    boolean awaitTurn(boolean isSend, long deadline) throws InterruptedException {
        Deque<Thread> queue = isSend ? waitingSends : waitingReads;
        Thread caller = Thread.currentThread();
        lock.lock();
        try {
            queue.add(caller);
            while (true) {
                long now = System.nanoTime();
                long wait = timeToNextCall(now);
                boolean isNext = caller.equals((waitingSends.isEmpty() ? waitingReads : waitingSends).peek());
                if (isNext && wait == 0) {
                    recentCalls.add(now);
                    return true;
                }
                if (wait >= deadline - now) {
                    return false;
                }
                changed.awaitNanos(isNext ? wait : deadline - now);
            }
        } finally {
            queue.remove(caller);
            changed.signalAll();
            lock.unlock();
        }
    }

    /** Records that the node rate-limited a call. No call is made until the pause is over. */
    void refused(Duration pause) {
        lock.lock();
        try {
            long now = System.nanoTime();
            recentCalls.pollLast();
            // Calls that were under way together are refused together, and count as one refusal.
            if (now - pausedUntil >= 0) {
                forgetOldCalls(now);
                allowed = Math.max(recentCalls.size(), Math.clamp(allowance(now) - 1, 1, FIRST_GUESS));
            }
            refusedAt = now;
            pausedUntil = now + Math.max(pause.toNanos(), pausedUntil - now);
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private long timeToNextCall(long now) {
        forgetOldCalls(now);
        long forRoom = recentCalls.size() < allowance(now) ? 0 : recentCalls.getFirst() + WINDOW - now;
        return Math.max(forRoom, pausedUntil - now);
    }

    private long allowance(long now) {
        return allowed + (now - refusedAt) / TIME_TO_EARN_A_CALL;
    }

    private void forgetOldCalls(long now) {
        while (!recentCalls.isEmpty() && now - recentCalls.getFirst() >= WINDOW) {
            recentCalls.removeFirst();
        }
    }
}
