package dev.kula.formats.csv;

import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.DisplayText;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads the rows under a header that has been found, and refuses those whose values could be under the wrong column.
 *
 * @param headerLines the header as the file writes it, which is skipped wherever it is repeated; none if there is no header
 * @param names the name of the column at each place, or an empty one where there is no column
 */
public record CsvBodyReader(CsvHeader header, char separator, List<CsvLine> headerLines, List<String> names) {
    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9][0-9.,]*%?");

    /** Skips empty rows. Only the columns of quantities are evidence of which decimal mark the file uses. */
    public List<CsvRow> rows(Predicate<String> isQuantity) {
        List<String> quantities =
                header.places().keySet().stream().filter(isQuantity).toList();
        Set<List<String>> repeats = headerLines.stream().map(CsvLine::keys).collect(Collectors.toSet());
        int[] notes = IntStream.range(1, names.size())
                .filter(place -> separator == ',' && CsvTable.isNotes(names.get(place)))
                .toArray();
        var marks = new DecimalMarkDetector(separator);
        List<CsvRow> rows = new ArrayList<>();
        for (CsvLine line : CsvLine.splitAll(header.file(), separator)) {
            if (line.line() < header.line()) {
                checkIsNoFullRow(line);
            } else if (!line.filledCells().isEmpty() && !repeats.contains(line.keys())) {
                checkEachCellHasAColumn(line);
                IntStream.of(notes).forEach(place -> checkNoNumberRunsIntoNotes(line, place));
                var row = new CsvRow(header, line.line(), line.cells(), marks);
                quantities.forEach(column -> marks.learnFrom(DecimalParser.digitsAndMarks(row.text(column))));
                rows.add(row);
            }
        }
        return rows;
    }

    private void checkIsNoFullRow(CsvLine line) {
        List<String> filled = line.filledCells();
        if (filled.size() >= header.places().size() && filled.stream().anyMatch(NUMBER.asMatchPredicate())) {
            throw header.file().error(line.line(), "a full row stands above the header; move it below, or remove it");
        }
    }

    private void checkEachCellHasAColumn(CsvLine line) {
        for (int place = 0; place < line.cells().size(); place++) {
            if (!line.cell(place).isEmpty()
                    && (place >= names.size() || names.get(place).isEmpty())) {
                throw header.file()
                        .error(
                                line.line(),
                                DisplayText.quoted(line.cell(place))
                                        + " is under no column; remove it, or put quotes around a value that holds the separator");
            }
        }
    }

    /** In 3,000 or 3,5 an unquoted comma would otherwise move digits into the notes. */
    private void checkNoNumberRunsIntoNotes(CsvLine line, int notes) {
        String joined = line.cell(notes - 1) + "," + line.cell(notes);
        if (joined.matches("[-+]?[0-9.]+,[0-9.]+%?")) {
            throw header.file()
                    .error(
                            line.line(),
                            joined
                                    + " could be one number, or a number and a note; quote the number, or add a word to the note");
        }
    }
}
