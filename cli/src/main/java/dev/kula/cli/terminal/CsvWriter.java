package dev.kula.cli.terminal;

import dev.kula.formats.text.DisplayText;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes CSV in which no text can act as a spreadsheet's formula or a terminal's escape sequence. */
public final class CsvWriter {
    /**
     * The place before a sign that starts a formula, in its ASCII or its full-width form. A spreadsheet that splits at
     * semicolons, or ignores quotes, would also start a cell after a separator inside the text.
     */
    private static final Pattern BEFORE_FORMULA =
            Pattern.compile("(?U)(?<=^|[,;])(?=[\\s\"]*[=+\\-@\uff1d\uff0b\uff0d\uff20])");

    private static final Pattern PLAIN = Pattern.compile("[\\w.:#-]*");

    private CsvWriter() {}

    public static String line(List<String> cells) {
        return cells.stream().map(CsvWriter::cell).collect(Collectors.joining(","));
    }

    /** An apostrophe makes a spreadsheet take the rest as text. */
    private static String cell(String text) {
        String safe = BEFORE_FORMULA.matcher(DisplayText.safe(text)).replaceAll("'");
        return PLAIN.matcher(safe).matches() ? safe : '"' + safe.replace("\"", "\"\"") + '"';
    }
}
