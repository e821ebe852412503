package dev.kula.formats.qubo;

import dev.kula.formats.json.JsonFileParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The bits that some solver found: qbsolv's output, that of {@code kula qubo}, or just 0s and 1s. */
public final class QuboSolutionFile {
    private static final Pattern BITS = Pattern.compile("[\\[(]?[01\\h,;]*[01][\\h,;]*[\\])]?");

    private QuboSolutionFile() {}

    /** If the file has several solutions, this takes the first, which is the best in qbsolv's output. */
    public static BitSet read(Path path, int size, List<String> warnings) {
        TextFile file = TextFile.read(path, warnings);
        String digits = file.text().stripLeading().startsWith("{") ? fromJson(file) : fromText(file);
        if (digits.length() != size) {
            throw file.error(
                    1,
                    "found " + DisplayText.count(digits.length(), "bit") + ", but the problem has " + size
                            + "; give one line of 0s and 1s that solves the problem as it was exported");
        }
        var bits = new BitSet();
        IntStream.range(0, size).filter(bit -> digits.charAt(bit) == '1').forEach(bits::set);
        return bits;
    }

    private static String fromJson(TextFile file) {
        return JsonFileParser.parse(file).required("bits").items().stream()
                .map(bit -> Long.toString(bit.wholeNumber(0, 1)))
                .collect(Collectors.joining());
    }

    private static String fromText(TextFile file) {
        List<String> rows = file.text()
                .lines()
                .map(String::strip)
                .filter(line -> BITS.matcher(line).matches())
                .map(line -> line.replaceAll("[^01]", ""))
                .toList();
        boolean isColumn = rows.stream().allMatch(row -> row.length() == 1);
        return isColumn ? String.join("", rows) : rows.getFirst();
    }
}
