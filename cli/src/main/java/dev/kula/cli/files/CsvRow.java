package dev.kula.cli.files;

import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Text;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A row of a {@link CsvTable}, whose values are read by the name of their column. */
record CsvRow(TextFile file, int line, Map<String, Integer> places, List<String> cells, DecimalMarks marks) {
    String text(String column) {
        int place = Objects.requireNonNull(places.get(column));
        return place < cells.size() ? cells.get(place) : "";
    }

    /** Text that is not empty. An accent is the same whether it was saved with its letter or after it. */
    String name(String column) {
        String text = text(column);
        if (text.isEmpty()) {
            throw error(column + " is empty; fill it in, or remove the row");
        }
        if (text.contains("\n")) {
            throw error(column + " is " + Text.quoted(text) + ", which spans lines; look for a missing quote");
        }
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** An exact decimal that is not negative. */
    BigDecimal quantity(String column) {
        try {
            return marks.parse(name(column));
        } catch (IllegalArgumentException refusal) {
            throw error(column + ": " + refusal.getMessage());
        }
    }

    BadInputException error(String problem) {
        return file.error(line, problem);
    }
}
