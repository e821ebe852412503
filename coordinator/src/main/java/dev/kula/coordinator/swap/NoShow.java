package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** A seat that held a swap up, and how the coordinator knows. */
public record NoShow(int seat, Duty step, String evidence) {
    /** The steps that a seat must take, in order. Signing a joint lock counts as locking. */
    public enum Duty {
        ACCEPT,
        LOCK,
        RELEASE,
        WAIVE;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
