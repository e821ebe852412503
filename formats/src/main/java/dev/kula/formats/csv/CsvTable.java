package dev.kula.formats.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.kula.formats.text.DecimalParser;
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
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table as a spreadsheet saves it: any usual separator, a title above the header, empty rows and columns, and headers
 * in any order, case and spacing.
 */
public final class CsvTable {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int TOP_CHARACTERS = 16_384;
    private static final Pattern EDGE_SPACE =
            Pattern.compile("^[\\h\\v\\u200b]++|(?<![\\h\\v\\u200b])[\\h\\v\\u200b]++$");
    private static final Pattern SPACING = Pattern.compile("[\\h\\v_-]");

    /** Any other unknown column may be a limit that its writer counts on. */
    private static final Pattern NOTES = Pattern.compile("(note|comment|remark)s?");

    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9][0-9.,]*%?");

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

    private record Cells(int line, List<String> texts) {}

    private record Header(char separator, Cells cells, long known) {}

    /** The table has at least two columns. */
    public CsvTable(TextFile file, Columns columns) {
        this.file = file;
        this.columns = columns;
    }

    /** Whether a line near the top names most of the columns. */
    public boolean isPresent() {
        return header().filter(header -> 2 * header.known() > columns.required().size())
                .isPresent();
    }

    /** The rows under the header, but for empty ones and repeats of the header. Only quantities show how numbers are written. */
    public List<CsvRow> rows(Predicate<String> isQuantity) {
        Header found = header().orElseThrow(() -> file.error(
                1,
                "found no header; start with the line " + String.join(",", columns.required())
                        + (columns.open() ? ",..." : "")));
        CsvHeader header = places(found.cells());
        List<String> headerKeys = keysOf(found.cells().texts());
        List<String> quantities =
                header.places().keySet().stream().filter(isQuantity).toList();
        var marks = new DecimalMarkDetector(found.separator());
        List<CsvRow> rows = new ArrayList<>();
        for (Cells row : split(file.text(), found.separator())) {
            List<String> filled =
                    row.texts().stream().filter(text -> !text.isEmpty()).toList();
            if (row.line() < header.line()) {
                if (filled.size() >= header.places().size() && filled.stream().anyMatch(NUMBER.asMatchPredicate())) {
                    throw file.error(row.line(), "a full row stands above the header; move it below, or remove it");
                }
            } else if (!filled.isEmpty() && !keysOf(row.texts()).equals(headerKeys)) {
                checkEachCellHasAColumn(row, headerKeys);
                if (found.separator() == ',') {
                    checkNoNumberRunsIntoNotes(row, headerKeys);
                }
                var read = new CsvRow(header, row.line(), row.texts(), marks);
                quantities.forEach(column -> marks.learnFrom(DecimalParser.unsigned(read.text(column))));
                rows.add(read);
            }
        }
        return rows;
    }

    /** The first line that names the most columns, under whichever separator. */
    private Optional<Header> header() {
        String top =
                file.text().substring(0, Math.min(TOP_CHARACTERS, file.text().length()));
        List<Header> candidates = new ArrayList<>();
        for (char separator : SEPARATORS) {
            try {
                forEachRow(top, separator, row -> {
                    List<String> keys = keysOf(row.texts());
                    long known = columns.named().stream()
                            .flatMap(column -> keyFor(column, keys).stream())
                            .count();
                    candidates.add(new Header(separator, row, known));
                });
            } catch (CsvParseException wrongSeparator) {
                // Under the right one, reading the rows meets the same fault and reports it.
            }
        }
        return candidates.stream()
                .filter(header -> header.known() > 0 && header.cells().texts().size() > 1)
                .max(Comparator.comparingLong(Header::known)
                        .thenComparingInt(header -> -header.cells().line()));
    }

    /** The key under which a header has a column, if it does. */
    private static Optional<String> keyFor(String column, List<String> keys) {
        return Stream.concat(Stream.of(key(column)), SYNONYMS.getOrDefault(column, List.of()).stream())
                .filter(keys::contains)
                .findFirst();
    }

    private CsvHeader places(Cells header) {
        Map<String, String> named = new HashMap<>();
        List<String> keys = keysOf(header.texts());
        columns.named().forEach(column -> keyFor(column, keys).ifPresent(key -> named.put(key, column)));
        Map<String, Integer> places = new HashMap<>();
        List<String> others = new ArrayList<>();
        for (int place = 0; place < keys.size(); place++) {
            String text = header.texts().get(place);
            if (text.isEmpty() || NOTES.matcher(keys.get(place)).matches()) {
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

    private void checkEachCellHasAColumn(Cells row, List<String> headerKeys) {
        for (int place = 0; place < row.texts().size(); place++) {
            String text = row.texts().get(place);
            if (!text.isEmpty()
                    && (place >= headerKeys.size() || headerKeys.get(place).isEmpty())) {
                throw file.error(
                        row.line(),
                        DisplayText.quoted(text)
                                + " is under no column; remove it, or put quotes around a value that holds the separator");
            }
        }
    }

    /** In 3,000 or 3,5 an unquoted comma would otherwise move digits into the notes. */
    private void checkNoNumberRunsIntoNotes(Cells row, List<String> headerKeys) {
        for (int place = 1; place < Math.min(row.texts().size(), headerKeys.size()); place++) {
            String joined = row.texts().get(place - 1) + "," + row.texts().get(place);
            if (NOTES.matcher(headerKeys.get(place)).matches() && joined.matches("[-+]?[0-9.]+,[0-9.]+%?")) {
                throw file.error(
                        row.line(),
                        joined
                                + " could be one number, or a number and a note; quote the number, or add a word to the note");
            }
        }
    }

    private List<Cells> split(String text, char separator) {
        List<Cells> rows = new ArrayList<>();
        try {
            forEachRow(text, separator, rows::add);
        } catch (CsvParseException malformed) {
            int line = rows.isEmpty() ? 1 : rows.getLast().line() + 1;
            throw file.error(
                    line, "not CSV from here on; quotes go around a whole value, and one inside it is doubled");
        }
        return rows;
    }

    private static void forEachRow(String text, char separator, Consumer<Cells> action) {
        CsvReader<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(separator != '\t')
                .ofCsvRecord(text);
        for (CsvRecord record : records) {
            List<String> texts = record.getFields().stream()
                    .map(field -> EDGE_SPACE.matcher(field).replaceAll(""))
                    .toList();
            action.accept(new Cells((int) record.getStartingLineNumber(), texts));
        }
    }

    private static List<String> keysOf(List<String> headers) {
        return headers.stream().map(CsvTable::key).toList();
    }

    /** A name without its case and spacing. */
    public static String key(String header) {
        return SPACING.matcher(header).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
