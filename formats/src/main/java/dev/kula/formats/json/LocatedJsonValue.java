package dev.kula.formats.json;

import com.fasterxml.jackson.core.JsonToken;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.FileLimits;
import dev.kula.formats.text.SpellingSuggester;
import dev.kula.formats.text.TextFile;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A JSON value that knows where it stands in its file, so that each way to read it can say what is wrong there. */
public final class LocatedJsonValue {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(?=\\.?\\d)(\\d*+)\\.?(\\d*+)(?:[eE][+-]?(\\d++))?");
    private static final int DIGITS_OF_A_LONG = 18;

    private final TextFile file;
    private final int line;
    private final @Nullable LocatedJsonValue parent;
    private final String key;
    private final JsonToken token;
    private final String text;
    private final Map<String, LocatedJsonValue> fields;
    private final List<LocatedJsonValue> items;

    /** The key is the field's name in an object, or the index in an array. */
    LocatedJsonValue(
            TextFile file, int line, @Nullable LocatedJsonValue parent, String key, JsonToken token, String text) {
        this.file = file;
        this.line = line;
        this.parent = parent;
        this.key = key;
        this.token = token;
        this.text = text;
        fields = token == JsonToken.START_OBJECT ? new LinkedHashMap<>() : Map.of();
        items = token == JsonToken.START_ARRAY ? new ArrayList<>() : List.of();
    }

    void add(LocatedJsonValue child) {
        if (token == JsonToken.START_ARRAY) {
            items.add(child);
        } else if (fields.put(child.key, child) != null) {
            throw child.error("appears twice; keep one");
        }
    }

    public String key() {
        return key;
    }

    public int line() {
        return line;
    }

    boolean isObject() {
        return token == JsonToken.START_OBJECT;
    }

    boolean isInteger() {
        return token == JsonToken.VALUE_NUMBER_INT;
    }

    boolean isList() {
        return token == JsonToken.START_ARRAY;
    }

    /** Checks that this is an object with no other fields than these, and returns it. */
    public LocatedJsonValue withFields(List<String> known) {
        for (LocatedJsonValue field : fields()) {
            if (!known.contains(field.key)) {
                String advice =
                        SpellingSuggester.suggest(field.key, known, "the fields here are " + String.join(", ", known));
                throw field.error("is an unknown field; " + advice);
            }
        }
        return this;
    }

    public Collection<LocatedJsonValue> fields() {
        expect(isObject(), "an object, in { }");
        return fields.values();
    }

    public Collection<LocatedJsonValue> items() {
        expect(isList(), "a list, in [ ]");
        return items;
    }

    /** A field that is null counts as absent. */
    public Optional<LocatedJsonValue> optional(String name) {
        return Optional.ofNullable(fields.get(name)).filter(field -> field.token != JsonToken.VALUE_NULL);
    }

    public LocatedJsonValue required(String name) {
        return optional(name).orElseThrow(() -> error("has no " + DisplayText.quoted(name) + "; add it"));
    }

    /** The text of a string, number or boolean. */
    public Optional<String> scalar() {
        return Optional.of(text).filter(any -> token.isScalarValue() && token != JsonToken.VALUE_NULL);
    }

    public String name() {
        expect(token == JsonToken.VALUE_STRING && !text.isBlank(), "a name, in double quotes");
        return text;
    }

    /** An exact decimal that is not negative. */
    public BigDecimal quantity() {
        BigDecimal number = number();
        expect(number.signum() >= 0, "zero or more");
        return number;
    }

    public long wholeNumber(long least, long most) {
        BigDecimal number = number();
        boolean inRange =
                number.compareTo(BigDecimal.valueOf(least)) >= 0 && number.compareTo(BigDecimal.valueOf(most)) <= 0;
        expect(inRange && number.stripTrailingZeros().scale() <= 0, "a whole number from " + least + " to " + most);
        return number.longValue();
    }

    public BadInputException error(String problem) {
        return file.error(line, (parent == null ? "the file" : path()) + " " + problem);
    }

    public BigDecimal number() {
        if (isShortAndWhole()) {
            return BigDecimal.valueOf(Long.parseLong(text));
        }
        Matcher parts = NUMBER.matcher(text.strip());
        expect(parts.matches(), "a plain number such as \"1500.25\", with no comma or unit");
        int digits = parts.group(1).length() + parts.group(2).length();
        double exponent = parts.group(3) == null ? 0 : Double.parseDouble(parts.group(3));
        if (digits + exponent > FileLimits.NUMBER_DIGITS) {
            throw error("is over the limit of " + FileLimits.NUMBER_DIGITS + " digits for a number, exponent included");
        }
        return new BigDecimal(parts.group());
    }

    /** Most numbers in a large file are short and whole, and skipping the pattern for them saves time. */
    private boolean isShortAndWhole() {
        for (int at = 0; at < text.length(); at++) {
            if (at == DIGITS_OF_A_LONG || text.charAt(at) < '0' || text.charAt(at) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private void expect(boolean holds, String expected) {
        if (!holds) {
            String found = switch (token) {
                case START_OBJECT -> "an object";
                case START_ARRAY -> "a list";
                case VALUE_STRING -> DisplayText.quoted(text);
                default -> text;
            };
            throw error("is " + found + ", but must be " + expected);
        }
    }

    /** The value's path as jq spells it, which finds the place even in a file of one long line. */
    private String path() {
        if (parent == null) {
            return "";
        }
        if (parent.token == JsonToken.START_ARRAY) {
            return parent.path() + "[" + key + "]";
        }
        String name = key.matches("\\w{1,40}") ? key : DisplayText.quoted(key);
        return parent.parent == null ? name : parent.path() + "." + name;
    }
}
