package dev.kula.formats.csv;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.DisplayText;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.function.Function;

/** A row of a {@link CsvTable}, whose values are read by the name of their column. */
public final class CsvRow {
    private final CsvHeader header;
    private final int line;
    private final List<String> cells;
    private final DecimalMarkDetector marks;

    CsvRow(CsvHeader header, int line, List<String> cells, DecimalMarkDetector marks) {
        this.header = header;
        this.line = line;
        this.cells = cells;
        this.marks = marks;
    }

    public CsvHeader header() {
        return header;
    }

    public int line() {
        return line;
    }

    /** Whether the table has this optional column. */
    public boolean has(String column) {
        return header.places().containsKey(column);
    }

    public String text(String column) {
        int place = header.places().getOrDefault(column, cells.size());
        return place < cells.size() ? cells.get(place) : "";
    }

    /** The cell's text, which must not be empty. It is normalised, so an accent compares equal however it was saved. */
    public String name(String column) {
        String text = text(column);
        if (text.isEmpty()) {
            throw error(column + " is empty; fill it in, or remove the row");
        }
        if (text.contains("\n")) {
            throw error(column + " is " + DisplayText.quoted(text) + ", which spans lines; look for a missing quote");
        }
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** Gives the column's {@link #name} to a reader, and reports its {@link IllegalArgumentException} at this line. */
    public <T> T read(String column, Function<String, T> reader) {
        try {
            return reader.apply(name(column));
        } catch (IllegalArgumentException refusal) {
            throw error(column + ": " + refusal.getMessage());
        }
    }

    /** An exact decimal that is not negative. */
    BigDecimal quantity(String column) {
        return read(column, marks::parse);
    }

    /** A quantity that may have a dollar, euro or pound sign. */
    public BigDecimal money(String column) {
        return read(column, text -> marks.parse(DecimalParser.withoutCurrencySign(text)));
    }

    public BigDecimal positive(String column) {
        BigDecimal quantity = quantity(column);
        if (quantity.signum() == 0) {
            throw error(column + " is " + name(column) + ", but must be more than zero");
        }
        return quantity;
    }

    /** An exact decimal, which may have a sign, or a percent sign. */
    public BigDecimal number(String column) {
        return read(column, text -> DecimalParser.signed(text, marks::parse));
    }

    /** The file and the line, as messages name them. */
    public String place() {
        return header.file().path() + ":" + line;
    }

    public BadInputException error(String problem) {
        return header.file().error(line, problem);
    }
}
