package dev.kula.coordinator;

import dev.kula.chain.ChainException;
import dev.kula.coordinator.store.StorageException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats a task. It survives the task's failures, and does not log the same failure twice in a row. */
final class RepeatingTask implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RepeatingTask.class);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final String name;
    private final Runnable task;
    private final Supplier<Duration> pause;
    private final Semaphore wakeUps = new Semaphore(0);
    private volatile @Nullable Thread thread;
    private volatile @Nullable String failure;
    private volatile boolean closed;
    private @Nullable String logged;

    RepeatingTask(String name, Runnable task, Supplier<Duration> pause) {
        this.name = name;
        this.task = task;
        this.pause = pause;
    }

    void start() {
        thread = Thread.ofPlatform().daemon().name("coordinator " + name).start(this::repeat);
    }

    /** Ends the current pause, or skips the next one. */
    void wake() {
        wakeUps.release();
    }

    /** Why the last run failed, if it did. The text is safe to publish. */
    Optional<String> failure() {
        return Optional.ofNullable(failure).map(why -> name + ": " + why);
    }

    private void repeat() {
        try {
            while (!closed) {
                runOnce();
                if (wakeUps.tryAcquire(pause.get().toMillis(), TimeUnit.MILLISECONDS)) {
                    wakeUps.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void runOnce() {
        try {
            task.run();
            if (failure != null) {
                LOG.info("{}: working again", name);
            }
            failure = null;
            logged = null;
        } catch (RuntimeException | Error e) {
            boolean foreseen = e instanceof ChainException || e instanceof StorageException;
            String why =
                    foreseen ? String.valueOf(e.getMessage()) : e.getClass().getName();
            if (!closed && !why.equals(logged)) {
                LOG.atWarn().setCause(foreseen ? null : e).log("{}: {}", name, why);
            }
            logged = why;
            failure = e instanceof StorageException ? StorageException.IN_PUBLIC : why;
        }
    }

    @Override
    public void close() {
        closed = true;
        Thread running = thread;
        if (running != null) {
            running.interrupt();
            try {
                running.join(PATIENCE);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
