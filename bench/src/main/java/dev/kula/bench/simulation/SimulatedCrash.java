package dev.kula.bench.simulation;

/** Thrown to kill a simulated process at the current point. */
final class SimulatedCrash extends RuntimeException {
    SimulatedCrash() {
        super("crash", null, false, false);
    }
}
