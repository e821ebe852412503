package dev.kula.formats.toml;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.SpellingSuggester;
import dev.kula.formats.text.TextFile;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** A TOML table that knows where it stands in its file. It gives numbers as text, so each is read as it would be if typed. */
public final class TomlTableReader {
    public static final String VERSION = "version";

    /** Matches a key and the space around it. Text pasted from a web page has no-break spaces there, which TOML refuses. */
    private static final Pattern KEY = Pattern.compile("(?m)^\\h*+([\\w-]++)\\h*+=\\h*+");

    private final TextFile file;
    private final int line;
    private final TomlTable table;

    private TomlTableReader(TextFile file, int line, TomlTable table) {
        this.file = file;
        this.line = line;
        this.table = table;
    }

    /** Refuses a version other than 1. {@link #withKeys} insists that there is one. */
    public static TomlTableReader parse(TextFile file) {
        TomlParseResult toml = Toml.parse(KEY.matcher(file.text()).replaceAll("$1 = "));
        if (toml.hasErrors()) {
            TomlParseError first = toml.errors().getFirst();
            throw file.error(
                    first.position().line(),
                    "not TOML: " + first.getMessage() + "; write key = value, with text and times in straight quotes");
        }
        var root = new TomlTableReader(file, 1, toml);
        root.checkVersion();
        return root;
    }

    private void checkVersion() {
        Object version = get(VERSION);
        if (version != null && !version.equals(1L)) {
            throw file.error(
                    lineOf(VERSION),
                    version instanceof Long other
                            ? "this release reads such files of version = 1, not " + other
                            : "version is a whole number, with no point or quotes; write version = 1");
        }
    }

    /** Checks that the table has no other keys than these, and returns it. */
    public TomlTableReader withKeys(List<String> known) {
        for (String key : keys()) {
            if (!known.contains(key)) {
                String advice = SpellingSuggester.suggest(key, known, "the keys are " + String.join(", ", known));
                throw file.error(lineOf(key), DisplayText.quoted(key) + " is an unknown key; " + advice);
            }
        }
        if (known.contains(VERSION) && get(VERSION) == null) {
            throw file.error(1, "the file has no version; begin it with version = 1");
        }
        return this;
    }

    /** The keys, in the file's order. */
    public List<String> keys() {
        return table.keySet().stream()
                .sorted(Comparator.comparingInt(this::lineOf))
                .toList();
    }

    /** Gives a key's text to a reader, and reports its refusal at that line. */
    public <T> Optional<T> optional(String key, Function<String, T> reader) {
        try {
            return Optional.ofNullable(get(key)).map(value -> reader.apply(text(key, value)));
        } catch (IllegalArgumentException refusal) {
            throw file.error(lineOf(key), key + ": " + refusal.getMessage());
        }
    }

    public <T> T required(String key, Function<String, T> reader) {
        return optional(key, reader).orElseThrow(() -> error(key, "is missing; add it"));
    }

    /** The key's values. The file may give a list, one value, or none. */
    public List<String> texts(String key) {
        Object value = get(key);
        Stream<Object> values = value instanceof TomlArray list ? list.toList().stream() : Stream.ofNullable(value);
        return values.map(each -> text(key, each)).toList();
    }

    /** The inner table under this key, or an empty one if there is none. */
    public TomlTableReader table(String key) {
        return switch (get(key)) {
            case null -> new TomlTableReader(file, line, Toml.parse(""));
            case TomlTable inner -> new TomlTableReader(file, lineOf(key), inner);
            default -> throw error(key, "takes a table, as in { rating = \"B\" }");
        };
    }

    public List<TomlTableReader> tables(String key) {
        Object value = get(key);
        if (value == null) {
            return List.of();
        }
        if (!(value instanceof TomlArray list) || !list.toList().stream().allMatch(TomlTable.class::isInstance)) {
            throw error(key, "begins each of its entries, as [[" + key + "]]");
        }
        return IntStream.range(0, list.size())
                .mapToObj(i -> new TomlTableReader(file, list.inputPositionOf(i).line(), list.getTable(i)))
                .toList();
    }

    public String place(String key) {
        return file.path() + ":" + lineOf(key);
    }

    public BadInputException error(String key, String problem) {
        return file.error(lineOf(key), key + " " + problem);
    }

    public int lineOf(String key) {
        var position = table.inputPositionOf(List.of(key));
        return position == null ? line : Math.max(line, position.line());
    }

    private @Nullable Object get(String key) {
        return table.get(List.of(key));
    }

    private String text(String key, Object value) {
        return switch (value) {
            case String words when !words.isBlank() -> words;
            case String empty -> throw error(key, "is empty; fill it in, or remove the line");
            case Long whole -> whole.toString();
            case Double fraction
            when Double.isFinite(fraction) -> BigDecimal.valueOf(fraction).toPlainString();
            default -> throw error(key, "takes one number, or some text in quotes");
        };
    }
}
