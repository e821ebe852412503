package dev.kula.cli.terminal;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns any failure into one line and an exit status. Setting {@code KULA_DEBUG} adds the stack trace. */
public final class FailureReporter {
    private FailureReporter() {}

    /** Prints the failure, and returns 2 for bad input or else 1. */
    public static int report(Throwable failure, PrintWriter err) {
        Throwable cause = unwrapped(failure);
        err.println("kula: " + DisplayText.safe(describe(cause)));
        if (System.getenv("KULA_DEBUG") != null) {
            failure.printStackTrace(err);
        }
        return cause instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    /** Prints what is wrong with the arguments and where to find help, and returns 2. */
    public static int reportUsage(ParameterException failure) {
        CommandLine command = failure.getCommandLine();
        PrintWriter err = command.getErr();
        err.println("kula: " + DisplayText.safe(describe(failure)));
        List<String> near =
                failure instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        if (!near.isEmpty()) {
            err.println("Did you mean " + near.getFirst() + "?");
        }
        if (command.getSubcommands().isEmpty()) {
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        } else {
            command.usage(err);
        }
        return ExitCode.USAGE;
    }

    private static Throwable unwrapped(Throwable failure) {
        boolean wrapper = failure instanceof CompletionException
                || failure instanceof ExecutionException
                || failure instanceof CommandLine.ExecutionException;
        Throwable cause = failure.getCause();
        return wrapper && cause != null ? unwrapped(cause) : failure;
    }

    private static String describe(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return "out of memory; allow more, as in KULA_JAVA_OPTS=-Xmx4g";
        }
        String message = failure.getMessage();
        if (message == null || failure instanceof Error) {
            return failure.toString();
        }
        // An I/O failure's own message is often a bare path; its cause says what went wrong there.
        Throwable cause = failure.getCause();
        boolean causeTellsMore =
                failure instanceof UncheckedIOException && cause != null && !message.contains(cause.toString());
        return (causeTellsMore ? message + " (" + cause + ")" : message).strip().replaceAll("\\s*\\R\\s*", " ");
    }
}
