package dev.kula.coordinator;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Resources that need closing. Each is closed once, in reverse order of adding. */
final class CloseableStack implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CloseableStack.class);

    private final Deque<AutoCloseable> open = new ArrayDeque<>();

    /** Opens a slow resource on another thread. The returned supplier waits for it, and rethrows any failure. */
    <T extends AutoCloseable> Supplier<T> openInBackground(Supplier<T> opener) {
        CompletableFuture<T> opening = CompletableFuture.supplyAsync(
                opener,
                task -> Thread.ofPlatform()
                        .name("coordinator start")
                        .daemon(false)
                        .start(task));
        add(() -> {
            if (opening.handle((part, failure) -> failure == null).join()) {
                opening.join().close();
            }
        });
        return () -> {
            try {
                return opening.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            }
        };
    }

    synchronized void add(AutoCloseable part) {
        open.push(part);
    }

    @Override
    public synchronized void close() {
        while (!open.isEmpty()) {
            try {
                open.pop().close();
            } catch (Exception e) {
                LOG.warn("cannot stop cleanly: {}", e.getMessage());
            }
        }
    }
}
