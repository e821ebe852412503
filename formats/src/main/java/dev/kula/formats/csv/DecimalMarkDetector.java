package dev.kula.formats.csv;

import dev.kula.formats.text.DecimalParser;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Learns which decimal and thousands marks a table uses, to decide what 1,500 or 1.500 means in it. */
final class DecimalMarkDetector {
    private static final Pattern DOUBTFUL = Pattern.compile("[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern NUMBER = Pattern.compile("[0-9.,'\u2019\\h]++([eE][+-]?[0-9]+)?");

    private final char separator;
    private final Set<Character> decimal = new HashSet<>();
    private final Set<Character> thousands = new HashSet<>();

    DecimalMarkDetector(char separator) {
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
        char other = mark == '.' ? ',' : '.';
        // A mark that repeats sets off thousands, so the decimal mark is the other one.
        if (cell.indexOf(mark) < last) {
            thousands.add(mark);
            decimal.add(other);
        } else {
            decimal.add(mark);
            if (cell.indexOf(other) >= 0) {
                thousands.add(other);
            }
        }
    }

    /** Parses as {@link DecimalParser#parse} does. Call it only after every cell has gone to {@link #learnFrom}. */
    BigDecimal parse(String cell) {
        if (!DOUBTFUL.matcher(cell).matches()) {
            return DecimalParser.parse(cell);
        }
        char mark = cell.contains(",") ? ',' : '.';
        // With no evidence a point is decimal, except in a file with semicolons, which usually has decimal commas.
        if (decimal.equals(Set.of(mark)) || (decimal.isEmpty() && mark == '.' && separator != ';')) {
            return new BigDecimal(cell.replace(',', '.'));
        }
        // Several people may have typed the file, so a 1.5 elsewhere does not prove that 1,500 means 1500.
        if (decimal.size() == 1 && thousands.contains(mark)) {
            return new BigDecimal(cell.replace(String.valueOf(mark), ""));
        }
        throw new IllegalArgumentException(cell + " could have a thousands mark or a decimal mark; write "
                + cell.replaceAll("[.,]", "") + " or " + cell + "0");
    }
}
