package dev.kula.coordinator.store;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Only an open offer is matched, and a closed one never opens again. */
public enum OfferState {
    OPEN,
    FILLED,
    CANCELLED,
    EXPIRED;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
