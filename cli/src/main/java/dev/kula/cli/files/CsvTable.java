package dev.kula.cli.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.kula.cli.terminal.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A table as a spreadsheet saves it: any usual separator, a title above the header, empty rows and columns, and headers
 * in any order, case and spacing.
 */
final class CsvTable {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int TOP_CHARACTERS = 16_384;
    private static final Pattern EDGE_SPACE =
            Pattern.compile("^[\\h\\v\\u200b]++|(?<![\\h\\v\\u200b])[\\h\\v\\u200b]++$");
    private static final Pattern SPACING = Pattern.compile("[\\h\\v_-]");

    /** Any other unknown column may be a limit that its writer counts on. */
    private static final Pattern NOTES = Pattern.compile("(note|comment|remark)s?");

    private final TextFile file;
    private final List<String> columns;
    private final List<String> keys;

    private record Cells(int line, List<String> texts) {}

    private record Header(char separator, Cells cells, long known) {}

    /** The table must have each of these columns, of which there are at least two, and no others but notes. */
    CsvTable(TextFile file, List<String> columns) {
        this.file = file;
        this.columns = columns;
        this.keys = keysOf(columns);
    }

    /** Whether a line near the top names most of the columns. */
    boolean isPresent() {
        return header().filter(header -> 2 * header.known() > columns.size()).isPresent();
    }

    /** The rows under the header, but for empty ones and repeats of the header. Only quantities show how numbers are written. */
    List<CsvRow> rows(List<String> quantities) {
        Header header = header().orElseThrow(
                        () -> file.error(1, "found no header; start with the line " + String.join(",", columns)));
        Map<String, Integer> places = places(header.cells());
        List<String> headerKeys = keysOf(header.cells().texts());
        var marks = new DecimalMarks(header.separator());
        List<CsvRow> rows = new ArrayList<>();
        for (Cells row : split(file.text(), header.separator())) {
            long filled = row.texts().stream().filter(text -> !text.isEmpty()).count();
            if (row.line() < header.cells().line()) {
                if (filled >= columns.size()) {
                    throw file.error(row.line(), "a full row stands above the header; move it below, or remove it");
                }
            } else if (filled > 0 && !keysOf(row.texts()).equals(headerKeys)) {
                checkEachCellHasAColumn(row, headerKeys);
                var read = new CsvRow(file, row.line(), places, row.texts(), marks);
                quantities.forEach(column -> marks.learnFrom(read.text(column)));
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
                    long known =
                            keys.stream().filter(keysOf(row.texts())::contains).count();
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

    private Map<String, Integer> places(Cells header) {
        Map<String, Integer> places = new HashMap<>();
        for (int place = 0; place < header.texts().size(); place++) {
            String text = header.texts().get(place);
            if (text.isEmpty() || NOTES.matcher(key(text)).matches()) {
                continue;
            }
            int column = keys.indexOf(key(text));
            if (column < 0) {
                String advice = Spelling.suggest(text, columns, "the columns are " + String.join(", ", columns));
                throw file.error(header.line(), Text.quoted(text) + " is an unknown column; " + advice);
            }
            if (places.put(columns.get(column), place) != null) {
                throw file.error(header.line(), "the column " + Text.quoted(text) + " appears twice; keep one");
            }
        }
        for (String column : columns) {
            if (!places.containsKey(column)) {
                throw file.error(header.line(), "the header has no column " + Text.quoted(column) + "; add it");
            }
        }
        return places;
    }

    private void checkEachCellHasAColumn(Cells row, List<String> headerKeys) {
        for (int place = 0; place < row.texts().size(); place++) {
            String text = row.texts().get(place);
            if (!text.isEmpty()
                    && (place >= headerKeys.size() || headerKeys.get(place).isEmpty())) {
                throw file.error(
                        row.line(),
                        Text.quoted(text)
                                + " is under no column; remove it, or put quotes around a value that holds the separator");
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

    private static String key(String header) {
        return SPACING.matcher(header).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
