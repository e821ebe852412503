package dev.kula.cli.wallet;

import dev.kula.cli.terminal.TerminalPrompt;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A keystore's password, from a file or the terminal and never from an argument, which other users can see. */
final class KeystorePasswordOption {
    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_PASSWORD_FILE}",
            description = "Holds the keystore's password. Default: $KULA_PASSWORD_FILE, else ask.")
    @Nullable
    Path file;

    /** The password of a keystore that exists. A file's first line is not trimmed, since spaces can be part of a password. */
    String existing() {
        return existing(null);
    }

    /** Reads the default wallet's password file, unless a flag or a variable names another. */
    String existing(@Nullable String defaultFile) {
        Path chosen = file != null || defaultFile == null ? file : Path.of(defaultFile);
        return chosen != null
                ? TextFile.read(chosen, new ArrayList<>())
                        .text()
                        .lines()
                        .findFirst()
                        .orElse("")
                : ask("Password: ");
    }

    String fresh() {
        String password = existing();
        if (password.isEmpty()) {
            throw new BadInputException("the password is empty; a keystore needs one");
        }
        if (file == null && !password.equals(ask("The same again: "))) {
            throw new BadInputException("the two passwords differ");
        }
        return password;
    }

    private static String ask(String question) {
        return TerminalPrompt.secret(question)
                .orElseThrow(() ->
                        new BadInputException("there is no terminal to ask for the password; give --password-file"));
    }
}
