package dev.kula.cli.terminal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * Lets a long-running command tidy up on Ctrl-C or SIGTERM. Open it first in the command's try-with-resources: the JVM
 * then exits only once everything after it is closed.
 */
public final class GracefulShutdown implements AutoCloseable {
    private static final Duration LONGEST_TIDYING = Duration.ofSeconds(20);

    private final CountDownLatch tidied = new CountDownLatch(1);
    private final Thread hook;

    public GracefulShutdown() {
        Thread command = Thread.currentThread();
        hook = new Thread(() -> {
            command.interrupt();
            try {
                tidied.await(LONGEST_TIDYING.toMillis(), TimeUnit.MILLISECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        Runtime.getRuntime().addShutdownHook(hook);
    }

    public void await() throws ExecutionException {
        awaitOr(new CompletableFuture<>());
    }

    /** Waits until interrupted, or until the work ends by itself. */
    public void awaitOr(CompletableFuture<?> work) throws ExecutionException {
        try {
            work.get();
        } catch (InterruptedException asked) {
            // The flag stays cleared, so that tidying up can block.
        }
    }

    @Override
    public void close() {
        tidied.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The JVM is shutting down, and the countdown above has released the hook.
        }
    }
}
