package dev.kula.cli.terminal;

import dev.kula.formats.text.DisplayText;
import java.util.Locale;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads and writes an amount of gas: a whole number, or "unlimited", which stands for the largest one. */
public final class GasAmountConverter implements CommandLine.ITypeConverter<Long> {
    private static final String UNLIMITED = "unlimited";

    /** Separators must set off thousands, so that "1,5" is not read as 15. */
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}|[0-9]{1,3}([,_][0-9]{3}){1,5}");

    @Override
    public Long convert(String text) {
        String typed = text.strip();
        if (typed.equalsIgnoreCase(UNLIMITED)) {
            return Long.MAX_VALUE;
        }
        if (!NUMBER.matcher(typed).matches()) {
            throw new CommandLine.TypeConversionException(DisplayText.quoted(text)
                    + " is no amount of gas; give a whole number of up to 18 digits, as in 2,000,000, or unlimited");
        }
        return Long.parseLong(typed.replaceAll("[,_]", ""));
    }

    public static String format(long gas) {
        return gas == Long.MAX_VALUE ? UNLIMITED : String.format(Locale.ROOT, "%,d", gas);
    }
}
