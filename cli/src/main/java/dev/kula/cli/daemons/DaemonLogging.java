package dev.kula.cli.daemons;

/** Raises the log level for daemons, which report their progress. Other commands log only what goes wrong. */
final class DaemonLogging {
    private DaemonLogging() {}

    static void tellProgress() {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.dev.kula", "info");
    }
}
