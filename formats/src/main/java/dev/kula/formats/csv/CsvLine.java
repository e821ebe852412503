package dev.kula.formats.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.kula.formats.text.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One line of a CSV file split into trimmed cells, before any column has a meaning. */
public record CsvLine(int line, char separator, List<String> cells) {
    public static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

    private static final int TOP_CHARACTERS = 16_384;
    private static final Pattern EDGE_SPACE =
            Pattern.compile("^[\\h\\v\\u200b]++|(?<![\\h\\v\\u200b])[\\h\\v\\u200b]++$");

    /** The first lines of a file, in which to look for a header. They end early where the separator does not fit. */
    public static List<CsvLine> splitTop(TextFile file, char separator) {
        List<CsvLine> lines = new ArrayList<>();
        try {
            split(file.text().substring(0, Math.min(TOP_CHARACTERS, file.text().length())), separator, lines);
        } catch (CsvParseException wrongSeparator) {
            // If the separator is the right one, splitting the whole file meets the same fault and reports it.
        }
        return lines;
    }

    static List<CsvLine> splitAll(TextFile file, char separator) {
        List<CsvLine> lines = new ArrayList<>();
        try {
            split(file.text(), separator, lines);
        } catch (CsvParseException malformed) {
            int line = lines.isEmpty() ? 1 : lines.getLast().line() + 1;
            throw file.error(
                    line, "not CSV from here on; quotes go around a whole value, and one inside it is doubled");
        }
        return lines;
    }

    private static void split(String text, char separator, List<CsvLine> lines) {
        CsvReader<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(separator != '\t')
                .ofCsvRecord(text);
        for (CsvRecord record : records) {
            List<String> cells = record.getFields().stream()
                    .map(field -> EDGE_SPACE.matcher(field).replaceAll(""))
                    .toList();
            lines.add(new CsvLine((int) record.getStartingLineNumber(), separator, cells));
        }
    }

    /** Empty past the end of the line. */
    public String cell(int place) {
        return place < cells.size() ? cells.get(place) : "";
    }

    public List<String> filledCells() {
        return cells.stream().filter(cell -> !cell.isEmpty()).toList();
    }

    /** The cells without their case and spacing. */
    List<String> keys() {
        return cells.stream().map(CsvTable::key).toList();
    }
}
