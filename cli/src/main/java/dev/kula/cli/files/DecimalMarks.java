package dev.kula.cli.files;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** The decimal marks that a table is seen to use. They settle what 1,500 or 1.500 means in it, or leave it in doubt. */
final class DecimalMarks {
    private static final Pattern DOUBTFUL = Pattern.compile("[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern NUMBER = Pattern.compile("[0-9.,'\u2019\\h]++([eE][+-]?[0-9]+)?");

    private final char separator;
    private boolean point;
    private boolean comma;

    DecimalMarks(char separator) {
        this.separator = separator;
    }

    void learnFrom(String cell) {
        int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
        if (last < 0
                || !NUMBER.matcher(cell).matches()
                || DOUBTFUL.matcher(cell).matches()) {
            return;
        }
        char mark = cell.charAt(last);
        // A mark that repeats sets off thousands, so the decimal mark is the other one.
        boolean repeats = cell.indexOf(mark) < last;
        if ((mark == '.') == repeats) {
            comma = true;
        } else {
            point = true;
        }
    }

    /** As {@link Decimals#parse}, once every cell has been seen. */
    BigDecimal parse(String cell) {
        if (!DOUBTFUL.matcher(cell).matches()) {
            return Decimals.parse(cell);
        }
        // Spreadsheets separate with semicolons where the comma is the decimal mark.
        boolean decimal = cell.contains(",") ? comma && !point : !comma && (point || separator != ';');
        if (!decimal) {
            throw new IllegalArgumentException(cell + " could have a thousands mark or a decimal mark; write "
                    + cell.replaceAll("[.,]", "") + " or " + cell + "0");
        }
        return new BigDecimal(cell.replace(',', '.'));
    }
}
