package dev.kula.cli.endtoend;

import static org.awaitility.Awaitility.await;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.settle.SeatEffectRunner;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** Holds an agent just before one kind of effect, and with it the swap, until it is opened. */
final class AgentPausePoint implements UnaryOperator<SeatEffectRunner>, AutoCloseable {
    enum Step {
        ACCEPT(SeatEffect.SendAcceptance.class),
        LOCK(SeatEffect.Lock.class),

        RELEASE(SeatEffect.SendSecret.class),
        CLAIM(SeatEffect.Claim.class);

        private final Class<? extends SeatEffect> effect;

        Step(Class<? extends SeatEffect> effect) {
            this.effect = effect;
        }

        /** A leg of a joint lock is locked by a signature. */
        private boolean isTakenBy(SeatEffect taken) {
            return effect.isInstance(taken) || (this == LOCK && taken instanceof SeatEffect.SendSignature);
        }
    }

    private final Step step;
    private final CompletableFuture<Void> reached = new CompletableFuture<>();
    private final CompletableFuture<Void> opened = new CompletableFuture<>();

    AgentPausePoint(Step step) {
        this.step = step;
    }

    /** For an agent that does everything but this. */
    static UnaryOperator<SeatEffectRunner> never(Step step) {
        return effects -> (seat, effect) -> {
            if (!step.isTakenBy(effect)) {
                effects.run(seat, effect);
            }
        };
    }

    @Override
    public SeatEffectRunner apply(SeatEffectRunner effects) {
        return (seat, effect) -> {
            if (step.isTakenBy(effect)) {
                reached.complete(null);
                opened.join();
            }
            effects.run(seat, effect);
        };
    }

    void awaitArrival() {
        await().atMost(KulaProcess.PATIENCE).until(reached::isDone);
    }

    void open() {
        opened.complete(null);
    }

    /** An agent that is held cannot close. */
    @Override
    public void close() {
        open();
    }
}
