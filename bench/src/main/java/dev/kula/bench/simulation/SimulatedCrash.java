package dev.kula.bench.simulation;

/** A process dies here. */
final class SimulatedCrash extends RuntimeException {
    SimulatedCrash() {
        super("crash", null, false, false);
    }
}
