package dev.kula.cli.daemons;

/** A daemon tells what it does; other commands log only what goes wrong. */
final class DaemonLogging {
    private DaemonLogging() {}

    static void tellProgress() {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.dev.kula", "info");
    }
}
