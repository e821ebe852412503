package dev.kula.cli.serve;

/** A daemon tells what it does; other commands log only what goes wrong. */
final class Logs {
    private Logs() {}

    static void tellProgress() {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.dev.kula", "info");
    }
}
