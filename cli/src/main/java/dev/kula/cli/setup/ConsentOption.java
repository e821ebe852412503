package dev.kula.cli.setup;

import dev.kula.cli.terminal.TerminalPrompt;
import dev.kula.formats.BadInputException;
import picocli.CommandLine.Option;

/** The question before a command changes what the user trusts. */
final class ConsentOption {
    @Option(
            names = {"-y", "--yes"},
            description = "Go ahead without asking.")
    boolean yes;

    /** Returns only if the user agrees. Silence is no consent, so a script must give the option. */
    void require(String question) {
        if (!yes
                && !TerminalPrompt.line(question + " [y/N] ")
                        .orElseThrow(() -> new BadInputException("there is no terminal to ask; to go ahead, give -y"))
                        .strip()
                        .matches("(?i)y|yes")) {
            throw new IllegalStateException("nothing was changed");
        }
    }
}
