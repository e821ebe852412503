package dev.kula.bench.simulation;

/** A process dies here. */
final class Crash extends RuntimeException {
    Crash() {
        super("crash", null, false, false);
    }
}
