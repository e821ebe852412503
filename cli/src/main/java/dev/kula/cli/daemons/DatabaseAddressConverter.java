package dev.kula.cli.daemons;

import dev.kula.coordinator.store.DatabaseAddress;
import picocli.CommandLine;

/** Picocli would quote the text in any other exception's message, and with it a password. */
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
