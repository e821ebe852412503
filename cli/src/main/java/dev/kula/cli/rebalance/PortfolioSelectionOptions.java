package dev.kula.cli.rebalance;

import dev.kula.agent.portfolio.PortfolioSelection;
import dev.kula.agent.portfolio.ReturnForecast;
import dev.kula.agent.qubo.Qubo;
import dev.kula.cli.qubo.TabuSearchOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.qubo.QuboFile;
import dev.kula.formats.qubo.QuboSolutionFile;
import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose target weights from expected returns. */
final class PortfolioSelectionOptions {
    private static final String HEADING = "A portfolio from Kula: hold ";

    @Mixin
    TabuSearchOptions search = new TabuSearchOptions();

    @Option(
            names = "--hold",
            paramLabel = "N",
            description = "With --history or --returns: how many assets to hold, in equal parts.")
    @Nullable
    Integer hold;

    @Option(
            names = "--risk-aversion",
            paramLabel = "Q",
            description = "With those: Q in return - Q / 2 x variance. 0 minds no risk, and 10 is cautious.")
    @Nullable
    String riskAversion;

    @Option(
            names = "--export-qubo",
            paramLabel = "FILE",
            description = "Write the problem in qbsolv's format, and stop.")
    @Nullable
    Path export;

    @Option(names = "--solution", paramLabel = "FILE", description = "Take another solver's bits for that problem.")
    @Nullable
    Path solution;

    boolean isUsed() {
        return hold != null || riskAversion != null || export != null || solution != null;
    }

    PortfolioSelection of(ReturnForecast outlook) {
        Integer count = hold;
        String aversion = riskAversion;
        if (count == null || aversion == null) {
            throw new BadInputException("choosing a portfolio takes both --hold and --risk-aversion");
        }
        double parsed = BadInputException.checking("--risk-aversion", () -> DecimalParser.parse(aversion))
                .doubleValue();
        return BadInputException.checking("--hold", () -> new PortfolioSelection(outlook, parsed, count));
    }

    /** Writes the problem if that was asked for, and says whether it was. */
    boolean exports(PortfolioSelection selection, AssetCatalog catalog, CommandOutput output) {
        if (export == null) {
            return false;
        }
        List<ChainAsset> assets = selection.forecast().assets();
        List<String> comments =
                new ArrayList<>(List.of(HEADING + selection.count() + " of " + assets.size() + " assets; minimise."));
        IntStream.range(0, assets.size())
                .forEach(bit -> comments.add(
                        "bit " + bit + ": " + catalog.describe(assets.get(bit)).symbol()));
        try {
            if (Files.exists(export)
                    && !TextFile.read(export, new ArrayList<>()).text().startsWith("c " + HEADING)) {
                throw new BadInputException(export + " exists, and is no earlier export; choose another name");
            }
            Files.writeString(export, QuboFile.write(selection.qubo(), comments));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + export, e);
        }
        if (output.json()) {
            output.printJson(Map.of("qubo", export, "assets", assets));
        } else {
            output.out()
                    .println("Wrote " + DisplayText.safe(export.toString())
                            + ". Solve it, then run this again with --solution.");
        }
        return true;
    }

    Map<ChainAsset, BigDecimal> targets(PortfolioSelection selection, List<String> warnings) {
        Qubo qubo = selection.qubo();
        BitSet own = search.minimise(qubo);
        if (solution == null) {
            return selection.targets(own);
        }
        BitSet given = QuboSolutionFile.read(solution, qubo.size(), warnings);
        Map<ChainAsset, BigDecimal> targets =
                BadInputException.checking(solution.toString(), () -> selection.targets(given));
        if (qubo.energy(given).compareTo(qubo.energy(own)) > 0) {
            warnings.add(
                    solution + " has energy " + DisplayText.rounded(qubo.energy(given)) + ", and tabu search finds "
                            + DisplayText.rounded(qubo.energy(own)) + "; was it solved for this very problem?");
        }
        return targets;
    }
}
