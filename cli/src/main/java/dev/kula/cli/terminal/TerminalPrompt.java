package dev.kula.cli.terminal;

import java.io.Console;
import java.util.Objects;
import java.util.Optional;

/** Asks the person at the terminal, if there is one. */
public final class TerminalPrompt {
    private TerminalPrompt() {}

    public static Optional<String> line(String question) {
        return terminal().map(console -> Objects.requireNonNullElse(console.readLine("%s", question), ""));
    }

    public static Optional<String> secret(String question) {
        return terminal()
                .map(console ->
                        new String(Objects.requireNonNullElse(console.readPassword("%s", question), new char[0])));
    }

    public static boolean isTerminal() {
        return terminal().isPresent();
    }

    /** Java can tell only whether standard input and output are terminals, so the launcher reports on standard error. */
    public static boolean errorsGoToTerminal() {
        String told = System.getProperty("kula.stderr");
        return told == null ? isTerminal() : told.equals("terminal");
    }

    /** Java 22 to 24 give a console even for pipes. Console.isTerminal tells them apart, but Java 21 lacks it. */
    @SuppressWarnings("SystemConsoleNull")
    private static Optional<Console> terminal() {
        return Optional.ofNullable(System.console()).filter(console -> {
            try {
                return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
            } catch (ReflectiveOperationException java21) {
                return true;
            }
        });
    }
}
