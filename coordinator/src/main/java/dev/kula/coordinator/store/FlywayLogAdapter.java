package dev.kula.coordinator.store;

import org.flywaydb.core.api.logging.Log;
import org.flywaydb.core.api.logging.LogCreator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lowers Flyway's start-up messages to debug level. It is public because Flyway creates it by reflection. */
public final class FlywayLogAdapter implements LogCreator, Log {
    private static final Logger LOG = LoggerFactory.getLogger(FlywayLogAdapter.class);

    @Override
    public Log createLogger(Class<?> source) {
        return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Flyway deprecates it, and still demands it.
    public boolean isDebugEnabled() {
        return LOG.isDebugEnabled();
    }

    @Override
    public void debug(String message) {
        LOG.trace(message);
    }

    @Override
    public void info(String message) {
        LOG.debug(message);
    }

    @Override
    public void notice(String message) {
        LOG.debug(message);
    }

    @Override
    public void warn(String message) {
        LOG.warn(message);
    }

    @Override
    public void error(String message) {
        LOG.error(message);
    }

    @Override
    public void error(String message, Exception cause) {
        LOG.error(message, cause);
    }
}
