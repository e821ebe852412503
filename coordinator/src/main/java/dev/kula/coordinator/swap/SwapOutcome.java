package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How a swap ended. */
public enum SwapOutcome {
    /** Every leg was claimed. */
    SETTLED,
    /** Every leg that was locked went back. */
    REFUNDED,
    /** Nothing was locked. */
    ABORTED,
    /** Some legs were claimed and some were not. */
    BROKEN;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
