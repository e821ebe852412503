package dev.kula.cli.daemons;

import dev.kula.coordinator.store.DatabaseAddress;
import picocli.CommandLine;

/** Parses --db. It throws only TypeConversionException, since for any other picocli prints the text, which may hold a password. */
final class DatabaseAddressConverter implements CommandLine.ITypeConverter<DatabaseAddress> {
    @Override
    public DatabaseAddress convert(String text) {
        try {
            return DatabaseAddress.parse(text);
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(String.valueOf(e.getMessage()));
        }
    }
}
