package dev.kula.protocol.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.InvalidTypeIdException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.net.URISyntaxException;
import java.util.stream.Collectors;

/** Reads and writes records. Reading is strict: a missing, unknown or repeated field is an error, never a default. */
public final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(32)
                            .maxNumberLength(200)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .addModule(ScalarJsonCodecs.module())
            .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
            .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .build();

    private Json() {}

    /** Writes JSON on one line. */
    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("cannot write " + value.getClass() + " as JSON", e);
        }
    }

    /** Writes indented JSON, for a file that people edit. */
    public static String writeIndented(Object value) {
        return tree(value).toPrettyString() + "\n";
    }

    /** Converts a value to maps, lists, strings, numbers and booleans, for embedding in a larger document. */
    public static Object plain(Object value) {
        return MAPPER.convertValue(tree(value), Object.class);
    }

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /**
     * Reads a value.
     *
     * @throws MalformedJsonException without a cause, since the parser's own errors quote text that may be a secret
     */
    public static <T> T read(String text, Class<T> type) {
        try {
            T value = MAPPER.readValue(text, type);
            if (value == null) {
                throw new MalformedJsonException("expected an object", 1);
            }
            return value;
        } catch (JsonProcessingException e) {
            JsonLocation location = e.getLocation();
            throw new MalformedJsonException(
                    field(e) + cause(e), location == null ? 1 : Math.max(1, location.getLineNr()));
        }
    }

    /** Reads a value from a tree that was already parsed. */
    public static <T> T read(JsonNode tree, Class<T> type) {
        try {
            return MAPPER.treeToValue(tree, type);
        } catch (JsonProcessingException e) {
            throw new MalformedJsonException(field(e) + cause(e), 1);
        }
    }

    private static String field(JsonProcessingException e) {
        if (!(e instanceof JsonMappingException mapping) || mapping.getPath().isEmpty()) {
            return "";
        }
        String path = mapping.getPath().stream()
                .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                .collect(Collectors.joining());
        return (path.startsWith(".") ? path.substring(1) : path) + ": ";
    }

    private static String cause(JsonProcessingException e) {
        if (e.getCause() instanceof IllegalArgumentException refusal) {
            // The error does not quote the address, since a node's address may hold an API key.
            return refusal.getCause() instanceof URISyntaxException
                    ? "not a valid address"
                    : String.valueOf(refusal.getMessage());
        }
        return switch (e.getCause() instanceof JsonProcessingException inner ? inner : e) {
            case StreamConstraintsException limit ->
                "JSON is at most 32 deep, a number at most 200 digits, and a name 50,000";
            case UnrecognizedPropertyException unknown ->
                "unknown field; expected one of " + unknown.getKnownPropertyIds();
            case InvalidNullException missing -> "a value is needed for " + missing.getPropertyName();
            case InvalidTypeIdException unknown -> "unknown or missing type";
            case MismatchedInputException mismatch -> "a value is missing or of the wrong type";
            case JsonParseException syntax ->
                syntax.getOriginalMessage().startsWith("Duplicate field") ? "a field is repeated" : "not valid JSON";
            default -> e.getOriginalMessage();
        };
    }
}
