package dev.kula.bench.simulation;

import dev.kula.protocol.lock.LockState;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plays one seed to its end. The same seed and variant always give the same run. */
record Simulation(BuildVariant variant) {
    static final Simulation FAITHFUL = new Simulation(BuildVariant.REAL);

    /** A run lasts at least this long, so that a late message has time to start something new. */
    private static final int LEAST_SECONDS = 20;
    /** A run that lasts this long is stuck: it is past the last fault, the longest downtime and the last deadline. */
    private static final int MOST_SECONDS = 400;

    enum Ending {
        TRADED,
        REFUNDED,
        NOTHING_LOCKED,
        LOSS,
        STUCK
    }

    record Run(long seed, Ending ending, String detail) {
        boolean failed() {
            return ending == Ending.LOSS || ending == Ending.STUCK;
        }
    }

    /** The hazards are the first thing that a run draws. */
    static Set<SimulationHazard> hazardsOf(long seed) {
        return SimulationHazard.draw(SeededRandom.of(seed), SeededRandom.isJoint(seed));
    }

    Run play(long seed) {
        return play(seed, null);
    }

    Run play(long seed, @Nullable Consumer<String> trace) {
        try (SimulatedWorld world = new SimulatedWorld(seed, variant, trace)) {
            return playOut(seed, world);
        }
    }

    private static Run playOut(long seed, SimulatedWorld world) {
        SafetyAudit audit = new SafetyAudit(world);
        while (world.second() < LEAST_SECONDS || world.coalition.holdsSignatures() || !audit.everythingIsClosed()) {
            if (world.second() == MOST_SECONDS) {
                return new Run(
                        seed,
                        Ending.STUCK,
                        "still open: " + audit.locksThatAre(LockState.LOCKED) + "; owed: " + audit.owedToTheHonest());
            }
            world.tick();
            Optional<String> loss = audit.seatLoss();
            if (loss.isPresent()) {
                return new Run(seed, Ending.LOSS, loss.get());
            }
        }
        return audit.balanceLoss()
                .map(loss -> new Run(seed, Ending.LOSS, loss))
                .orElseGet(() -> new Run(seed, ending(audit), ""));
    }

    private static Ending ending(SafetyAudit audit) {
        if (!audit.locksThatAre(LockState.CLAIMED).isEmpty()) {
            return Ending.TRADED;
        }
        return audit.locksThatAre(LockState.REFUNDED).isEmpty() ? Ending.NOTHING_LOCKED : Ending.REFUNDED;
    }
}
