package dev.kula.formats.csv;

import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.SpellingSuggester;
import dev.kula.formats.text.TextFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table as a spreadsheet saves it: any usual separator, a title above the header, empty rows and columns, and headers
 * in any order, case and spacing.
 */
public final class CsvTable {
    private static final Pattern SPACING = Pattern.compile("[\\h\\v_-]");

    /** Only these unknown columns are skipped. Any other could be a limit that the writer expects Kula to follow. */
    private static final Pattern NOTES = Pattern.compile("(note|comment|remark)s?");

    /** What other programs call a column, in order of preference. */
    private static final Map<String, List<String>> SYNONYMS = Map.of(
            "asset",
            List.of("symbol", "ticker", "token"),
            "time",
            List.of("date", "timestamp", "datetime", "updated", "updatedat", "lastupdated", "asof"),
            "weight",
            List.of("target", "targetweight"),
            "return",
            List.of("expectedreturn", "returns"));

    private final TextFile file;
    private final Columns columns;

    /**
     * What a table holds.
     *
     * @param open whether it takes other columns too; if not, any but a note is an error
     */
    public record Columns(List<String> required, List<String> optional, boolean open) {
        public static Columns exactly(List<String> required) {
            return new Columns(required, List.of(), false);
        }

        List<String> named() {
            return Stream.concat(required.stream(), optional.stream()).toList();
        }
    }

    /** A line that may be the header, and how many of the columns it names. */
    private record HeaderCandidate(CsvLine line, long known) {}

    /** The file must have at least two columns, or no separator can be detected. */
    public CsvTable(TextFile file, Columns columns) {
        this.file = file;
        this.columns = columns;
    }

    /** Whether a line near the top names most of the columns. */
    public boolean isPresent() {
        return header().filter(header -> 2 * header.known() > columns.required().size())
                .isPresent();
    }

    /** Finds the header, and returns the rows under it as {@link CsvBodyReader#rows} does. */
    public List<CsvRow> rows(Predicate<String> isQuantity) {
        HeaderCandidate found = header().orElseThrow(() -> file.error(
                1,
                "found no header; start with the line " + String.join(",", columns.required())
                        + (columns.open() ? ",..." : "")));
        CsvLine line = found.line();
        return new CsvBodyReader(places(line), line.separator(), List.of(line), line.keys()).rows(isQuantity);
    }

    /** The first line that names the most columns, under whichever separator. */
    private Optional<HeaderCandidate> header() {
        return CsvLine.SEPARATORS.stream()
                .flatMap(separator -> CsvLine.splitTop(file, separator).stream())
                .filter(line -> line.cells().size() > 1)
                .map(line -> new HeaderCandidate(line, knownColumns(line.keys())))
                .filter(header -> header.known() > 0)
                .max(Comparator.comparingLong(HeaderCandidate::known)
                        .thenComparingInt(header -> -header.line().line()));
    }

    private long knownColumns(List<String> keys) {
        return columns.named().stream()
                .flatMap(column -> keyFor(column, keys).stream())
                .count();
    }

    /** The name, or the synonym, that a header uses for a column, if it has the column. */
    private static Optional<String> keyFor(String column, List<String> keys) {
        return Stream.concat(Stream.of(key(column)), SYNONYMS.getOrDefault(column, List.of()).stream())
                .filter(keys::contains)
                .findFirst();
    }

    private CsvHeader places(CsvLine header) {
        Map<String, String> named = new HashMap<>();
        List<String> keys = header.keys();
        columns.named().forEach(column -> keyFor(column, keys).ifPresent(key -> named.put(key, column)));
        Map<String, Integer> places = new HashMap<>();
        List<String> others = new ArrayList<>();
        for (int place = 0; place < keys.size(); place++) {
            String text = header.cell(place);
            if (text.isEmpty() || isNotes(text)) {
                continue;
            }
            if (!named.containsKey(keys.get(place))) {
                others.add(other(text, header.line()));
            }
            if (places.put(named.getOrDefault(keys.get(place), text), place) != null) {
                throw file.error(header.line(), "the column " + DisplayText.quoted(text) + " appears twice; keep one");
            }
        }
        for (String column : columns.required()) {
            if (!places.containsKey(column)) {
                throw file.error(header.line(), "the header has no column " + DisplayText.quoted(column) + "; add it");
            }
        }
        return new CsvHeader(file, header.line(), places, others);
    }

    private String other(String text, int line) {
        if (!columns.open()) {
            String advice = SpellingSuggester.suggest(
                    text, columns.named(), "the columns are " + String.join(", ", columns.named()));
            throw file.error(line, DisplayText.quoted(text) + " is an unknown column; " + advice);
        }
        return text;
    }

    /** Whether a column of this name holds remarks for people, which every table may have. */
    public static boolean isNotes(String name) {
        return NOTES.matcher(key(name)).matches();
    }

    /** A name without its case and spacing. */
    public static String key(String header) {
        return SPACING.matcher(header).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
