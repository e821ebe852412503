package dev.kula.protocol.network;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.kula.protocol.Require;

/** When a block counts as one that no reorganisation will undo. */
public sealed interface Finality {
    /** A block is final with this many confirmations, its own included. */
    record Confirmations(int count) implements Finality {
        public Confirmations {
            Require.that(count >= 1, "finality needs at least 1 confirmation");
        }

        @JsonValue
        @Override
        public String toString() {
            return Integer.toString(count);
        }
    }

    /** A block is final once the node's {@code finalized} tag has reached it. */
    record Finalized() implements Finality {
        @JsonValue
        @Override
        public String toString() {
            return "finalized";
        }
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Finality parse(String text) {
        if (text.equals("finalized")) {
            return new Finalized();
        }
        Require.that(text.matches("[0-9]{1,6}"), "finality is a number of confirmations, or \"finalized\"");
        return new Confirmations(Integer.parseInt(text));
    }
}
