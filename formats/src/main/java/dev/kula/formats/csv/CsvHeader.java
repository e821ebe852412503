package dev.kula.formats.csv;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Where each column of a {@link CsvTable} stands.
 *
 * @param others the columns that the table was not told of, as the file writes them
 */
public record CsvHeader(TextFile file, int line, Map<String, Integer> places, List<String> others) {
    /** Resolves each of the other columns' names, in order. There must be at least one, and no two may resolve alike. */
    public <T> Map<String, T> readOthers(Function<String, T> reader) {
        Map<String, T> meanings = new LinkedHashMap<>();
        for (String column : others) {
            T meaning = BadInputException.checking(file.path() + ":" + line, () -> reader.apply(column));
            if (meanings.containsValue(meaning)) {
                throw file.error(line, "the column " + DisplayText.quoted(column) + " appears twice; keep one");
            }
            meanings.put(column, meaning);
        }
        if (meanings.isEmpty()) {
            throw file.error(line, "the header names no asset; add a column for each");
        }
        return meanings;
    }
}
