package dev.kula.cli.terminal;

import dev.kula.formats.text.Percentage;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option such as 0.5%. */
public final class PercentageConverter implements ITypeConverter<Percentage> {
    @Override
    public Percentage convert(String text) {
        try {
            return Percentage.parse(text);
        } catch (IllegalArgumentException refusal) {
            throw new TypeConversionException(String.valueOf(refusal.getMessage()));
        }
    }
}
