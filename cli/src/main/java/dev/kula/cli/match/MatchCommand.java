package dev.kula.cli.match;

import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TerminalPrompt;
import dev.kula.formats.market.MarketFile;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Reason;
import dev.kula.matching.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula match FILE}. */
@Command(name = "match", description = "Find the swaps in a market, wants or CSV file. Needs no chain.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields
public final class MatchCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description = "A market file (JSON), limit orders (CSV) or the wants file of a math trade.")
    Path path;

    @Mixin
    MatchOptions search;

    @Option(names = "--all-warnings", description = "Print every warning about the file, however many.")
    boolean allWarnings;

    @Option(names = "--explain", description = "Say why each unfilled or partly filled offer has not filled.")
    boolean explain;

    @Override
    public void run() {
        CommandOutput output = CommandOutput.of(spec);
        Options options = search.options();
        MarketFile file = MarketFile.read(path);
        if (allWarnings) {
            file.warnings().forEach(output::warn);
        } else {
            output.warnBriefly(file.warnings());
        }
        Result result = file.withSoundBound(match(file.market(), options, output));
        Map<String, Reason> unfilled =
                explain ? Matching.explain(file.market(), result.swaps(), options, worthExplaining(file)) : Map.of();
        if (output.json()) {
            Map<String, @Nullable Object> document = MatchResultJson.document(file, result);
            if (explain) {
                document.put("unfilled", MatchResultJson.unfilled(unfilled));
            }
            output.printJson(document);
        } else {
            new MatchResultPrinter(file).print(result, unfilled, output.out());
        }
    }

    /** Leaves out a wants file's dummies, since nobody cares whether a dummy itself trades. */
    private static List<String> worthExplaining(MarketFile file) {
        return file.market().offers().stream()
                .filter(offer -> file.format() != MarketFile.Format.WANTS
                        || !offer.gives().stream().map(Give::asset).allMatch(Asset::isRelay))
                .map(Offer::id)
                .toList();
    }

    private static Result match(Market market, Options options, CommandOutput output) {
        if (!TerminalPrompt.errorsGoToTerminal()) {
            return Matching.match(market, options);
        }
        try (var line = new SearchProgressLine(output.err())) {
            return Matching.match(market, options, line::update);
        }
    }
}
