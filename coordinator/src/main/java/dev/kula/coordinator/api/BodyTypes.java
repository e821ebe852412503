package dev.kula.coordinator.api;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;

/**
 * Holds a body to the contract's JSON types, where {@link Json} reads a number and its string alike. An amount sent as
 * a number may have been rounded on the way.
 */
final class BodyTypes {
    private static final JsonFactory FACTORY = new JsonFactory();
    private static final Set<String> NUMBERS = Set.of("priority", "expiry", "reactionTime", "maxLockup");

    private BodyTypes() {}

    /** The text is known to be JSON. */
    static void check(String json) {
        try (JsonParser parser = FACTORY.createParser(json)) {
            for (JsonToken token = parser.nextValue(); token != null; token = parser.nextValue()) {
                boolean number = parser.currentName() != null && NUMBERS.contains(parser.currentName());
                if (token.isScalarValue() && token.isNumeric() != number) {
                    throw new IllegalArgumentException(pathOf(parser) + ": expected "
                            + (number ? "a number, without quotes" : "a string, in quotes"));
                }
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static String pathOf(JsonParser parser) {
        String pointer = parser.getParsingContext().pathAsPointer().toString();
        return pointer.replaceAll("/(\\d+)", "[$1]").replaceFirst("/", "").replace('/', '.');
    }
}
