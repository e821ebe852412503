package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class RpcRateLimiterTest {
    private final RpcRateLimiter limiter = new RpcRateLimiter();
    private final List<String> served = new CopyOnWriteArrayList<>();

    private static long in(Duration time) {
        return System.nanoTime() + time.toNanos();
    }

    private Thread waiting(String name, boolean isSend) {
        Thread caller = Thread.ofPlatform().start(() -> {
            try {
                if (limiter.awaitTurn(isSend, in(Duration.ofHours(1)))) {
                    served.add(name);
                }
            } catch (InterruptedException testIsOver) {
                Thread.currentThread().interrupt();
            }
        });
        await().pollInterval(Duration.ofMillis(1))
                .until(() -> caller.getState() == Thread.State.TIMED_WAITING || !caller.isAlive());
        return caller;
    }

    @Test
    void nothingWaitsBeforeARefusal() throws InterruptedException {
        for (int call = 0; call < 1000; call++) {
            assertThat(limiter.awaitTurn(false, in(Duration.ZERO))).isTrue();
        }
    }

    @Test
    void aPauseThatOutlastsTheDeadlineIsNotWaitedFor() throws InterruptedException {
        limiter.refused(Duration.ofHours(2));

        assertThat(limiter.awaitTurn(true, in(Duration.ofHours(1)))).isFalse();
    }

    @Test
    void aSendGoesBeforeTheReadsThatWait() {
        // Each refusal lowers the allowance, down to one call a second.
        for (int refusal = 0; refusal < 5; refusal++) {
            limiter.refused(Duration.ZERO);
        }
        List<Thread> callers = new ArrayList<>();
        for (int read = 0; read < 20; read++) {
            callers.add(waiting("read", false));
        }
        callers.add(waiting("send", true));
        await().until(() -> served.contains("send"));
        callers.forEach(Thread::interrupt);

        assertThat(served.indexOf("send")).isLessThan(20);
    }
}
