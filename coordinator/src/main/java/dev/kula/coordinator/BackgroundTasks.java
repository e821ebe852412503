package dev.kula.coordinator;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;

/** A coordinator's background threads, by name. */
final class BackgroundTasks {
    private final CloseableStack resources;
    private final Map<String, RepeatingTask> byName = new ConcurrentSkipListMap<>();

    BackgroundTasks(CloseableStack resources) {
        this.resources = resources;
    }

    void add(String name, Runnable task, Supplier<Duration> pause) {
        var repeating = new RepeatingTask(name, task, pause);
        byName.put(name, repeating);
        resources.add(repeating);
    }

    void start() {
        byName.values().forEach(RepeatingTask::start);
    }

    /** Runs a task again at once, skipping its pause. */
    void wake(String name) {
        Objects.requireNonNull(byName.get(name), name).wake();
    }

    /** Why each task's last run failed, if it did. */
    List<String> failures() {
        return byName.values().stream()
                .flatMap(repeating -> repeating.failure().stream())
                .toList();
    }
}
