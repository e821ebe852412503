package dev.kula.cli.match;

import dev.kula.cli.files.MarketFile;
import dev.kula.cli.terminal.Output;
import dev.kula.cli.terminal.Prompt;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula match FILE}. */
@Command(name = "match", description = "Find the swaps in a market file or a wants file. Needs no chain.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields
public final class MatchCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A market file (JSON) or the wants file of a math trade.")
    Path path;

    @Mixin
    MatchOptions search;

    @Option(names = "--all-warnings", description = "Print every warning about the file, however many.")
    boolean allWarnings;

    @Override
    public void run() {
        Output output = Output.of(spec);
        Options options = search.options();
        MarketFile file = MarketFile.read(path);
        if (allWarnings) {
            file.warnings().forEach(output::warn);
        } else {
            output.warnBriefly(file.warnings());
        }
        Result result = match(file.market(), options, output);
        if (output.json()) {
            output.printJson(ResultJson.document(file, result));
        } else {
            new ResultText(file).print(result, output.out());
        }
    }

    private static Result match(Market market, Options options, Output output) {
        if (!Prompt.errorsGoToTerminal()) {
            return Matching.match(market, options);
        }
        try (var line = new ProgressLine(output.err())) {
            return Matching.match(market, options, line::update);
        }
    }
}
