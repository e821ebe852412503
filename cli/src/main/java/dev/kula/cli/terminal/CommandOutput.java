package dev.kula.cli.terminal;

import dev.kula.formats.text.DisplayText;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/**
 * Where a running command writes: results to {@code out}, progress and warnings to {@code err}. A command declares
 * {@code @Spec CommandSpec spec} and calls {@code CommandOutput.of(spec)}.
 *
 * @param json whether {@code --json} was given, before or after any subcommand
 */
public record CommandOutput(PrintWriter out, PrintWriter err, boolean json) {
    public static final String JSON_OPTION = "--json";
    private static final int WARNINGS_SHOWN = 12;

    public static CommandOutput of(CommandSpec spec) {
        CommandLine command = spec.commandLine();
        boolean json = false;
        ParseResult parsed = spec.root().commandLine().getParseResult();
        for (; parsed != null; parsed = parsed.subcommand()) {
            json |= parsed.hasMatchedOption(JSON_OPTION);
        }
        return new CommandOutput(command.getOut(), command.getErr(), json);
    }

    /** Prints a document, as {@link JsonOutputWriter#write} takes it, on one line. */
    public void printJson(Object document) {
        out.println(JsonOutputWriter.write(document));
        out.flush();
    }

    public void warn(String warning) {
        err.println("warning: " + DisplayText.safe(warning));
    }

    /** Prints only the first few warnings, since a real wants file has hundreds. */
    public void warnBriefly(List<String> warnings) {
        warnings.stream().limit(WARNINGS_SHOWN).forEach(this::warn);
        if (warnings.size() > WARNINGS_SHOWN) {
            warn((warnings.size() - WARNINGS_SHOWN) + " more; 'kula match FILE --all-warnings' prints them");
        }
    }
}
