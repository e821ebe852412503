package dev.kula.cli.prices;

import dev.kula.cli.files.Decimals;
import dev.kula.cli.terminal.Text;
import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.math.RoundingMode;
import picocli.CommandLine;

/** A share of something, such as a slippage limit. */
public record Share(BigDecimal fraction) {
    /** It needs its percent sign: a bare 0.5 could be half a percent, or half. */
    public static Share parse(String text) {
        String typed = text.strip();
        Require.that(typed.endsWith("%") || typed.equals("0"), Text.quoted(text) + " needs a percent sign, as in 0.5%");
        BigDecimal fraction = Decimals.parse(typed.replaceFirst("\\h*%$", "")).movePointLeft(2);
        Require.that(fraction.compareTo(BigDecimal.ONE) < 0, Text.quoted(text) + " must be below 100%");
        return new Share(fraction);
    }

    /** Such as "12.5%". */
    public static String percent(BigDecimal fraction) {
        return fraction.movePointRight(2).setScale(1, RoundingMode.HALF_EVEN).toPlainString() + "%";
    }

    /** For picocli. */
    public static final class Converter implements CommandLine.ITypeConverter<Share> {
        @Override
        public Share convert(String text) {
            try {
                return parse(text);
            } catch (IllegalArgumentException refusal) {
                throw new CommandLine.TypeConversionException(String.valueOf(refusal.getMessage()));
            }
        }
    }
}
