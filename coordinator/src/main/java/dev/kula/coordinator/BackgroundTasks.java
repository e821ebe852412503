package dev.kula.coordinator;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;

/** A coordinator's background threads, by name. */
final class BackgroundTasks {
    private final CloseableStack parts;
    private final Map<String, RepeatingTask> loops = new ConcurrentSkipListMap<>();

    BackgroundTasks(CloseableStack parts) {
        this.parts = parts;
    }

    void add(String name, Runnable task, Supplier<Duration> pause) {
        var loop = new RepeatingTask(name, task, pause);
        loops.put(name, loop);
        parts.add(loop);
    }

    void start() {
        loops.values().forEach(RepeatingTask::start);
    }

    /** Has a task run again without its pause. */
    void wake(String name) {
        Objects.requireNonNull(loops.get(name), name).wake();
    }

    /** Why each task's last run failed, if it did. */
    List<String> failures() {
        return loops.values().stream().flatMap(loop -> loop.failure().stream()).toList();
    }
}
