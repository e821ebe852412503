package dev.kula.cli.terminal;

import dev.kula.formats.text.DurationParser;
import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option such as 2s or 7d. {@code Kula} registers it for every option of type {@link Duration}. */
public final class DurationConverter implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
        try {
            return DurationParser.parse(text);
        } catch (IllegalArgumentException refusal) {
            throw new TypeConversionException(String.valueOf(refusal.getMessage()));
        }
    }
}
