package dev.kula.cli.rebalance;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.portfolio.Portfolio;
import dev.kula.agent.portfolio.PortfolioSelection;
import dev.kula.agent.standing.OfferDraft;
import dev.kula.agent.standing.PriceQuotes;
import dev.kula.agent.standing.StandingOffers;
import dev.kula.agent.standing.WalletPosition;
import dev.kula.cli.offer.OfferSigningOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.PercentageConverter;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.portfolio.ExpectedReturnsFile;
import dev.kula.formats.portfolio.TargetWeightsFile;
import dev.kula.formats.prices.PriceFile;
import dev.kula.formats.prices.PriceHistory;
import dev.kula.formats.text.Percentage;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula rebalance}. */
@Command(
        description = {
            "Offer what is overweight for what is underweight, in place of the last such offer.",
            "The targets come from one of --targets, --history and --returns."
        })
public final class RebalanceCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Mixin
    OfferSigningOptions signing = new OfferSigningOptions();

    @Mixin
    PortfolioSelectionOptions selecting = new PortfolioSelectionOptions();

    @Option(
            names = "--targets",
            paramLabel = "FILE",
            description = "A CSV of asset,weight. Other assets are left alone.")
    @Nullable
    Path targetFile;

    @Option(
            names = "--history",
            paramLabel = "[ASSET=]FILE",
            arity = "1..*",
            description = "CSVs of past prices, as price services export them: one asset a file, or many.")
    List<String> historyFiles = new ArrayList<>();

    @Option(
            names = "--returns",
            paramLabel = "FILE",
            description = "A CSV of asset,return and a column of covariances for each asset.")
    @Nullable
    Path returnsFile;

    @Option(
            names = "--prices",
            paramLabel = "FILE",
            description = "A CSV of asset,price,time. Default: the history's newest prices.")
    @Nullable
    Path priceFile;

    @Option(names = "--max-price-age", paramLabel = "TIME", description = "An older price is an error. Default: 1d.")
    Duration mostAge = Duration.ofDays(1);

    @Option(
            names = "--slippage",
            paramLabel = "PERCENT",
            converter = PercentageConverter.class,
            description = "The most value that a swap may lose at these prices. Default: 0.5%%.")
    Percentage slippage = Percentage.parse("0.5%");

    @Option(
            names = "--tolerance",
            paramLabel = "PERCENT",
            converter = PercentageConverter.class,
            description = "Leave alone an asset this near its target. Default: 0.1%% of the whole.")
    Percentage tolerance = Percentage.parse("0.1%");

    private final List<String> warnings = new ArrayList<>();

    @Override
    public void run() {
        if (Stream.of(targetFile, historyFiles.isEmpty() ? null : historyFiles, returnsFile)
                        .filter(Objects::nonNull)
                        .count()
                != 1) {
            throw new BadInputException("give one of --targets, --history and --returns");
        }
        CommandOutput output = CommandOutput.of(spec);
        NetworkConfig network = walletOptions.network();
        var names = new AssetNameResolver(network);
        Instant now = Instant.now();
        PriceHistory history = historyFiles.isEmpty()
                ? null
                : PriceHistory.read(
                        historyFiles.stream().map(PriceHistory.Source::parse).toList(), names, now, warnings);
        Optional<Map<ChainAsset, BigDecimal>> targets = targets(history, names, output);
        Optional<PriceQuotes> prices = targets.map(chosen -> prices(history, names, now));
        warnings.forEach(output::warn);
        if (targets.isPresent()) {
            rebalance(walletOptions.open(network), targets.get(), prices.orElseThrow(), output);
        }
    }

    /** The target weights, or empty if the problem was exported for another solver. */
    private Optional<Map<ChainAsset, BigDecimal>> targets(
            @Nullable PriceHistory history, AssetNameResolver names, CommandOutput output) {
        if (targetFile != null) {
            if (selecting.isUsed()) {
                throw new BadInputException(
                        "--targets leaves nothing to choose; use --history or --returns with these options");
            }
            return Optional.of(TargetWeightsFile.read(targetFile, names, warnings));
        }
        PortfolioSelection selection = selecting.of(
                history != null
                        ? history.forecast()
                        : ExpectedReturnsFile.read(Objects.requireNonNull(returnsFile), names, warnings));
        return selecting.exports(selection, names.catalog(), output)
                ? Optional.empty()
                : Optional.of(selecting.targets(selection, warnings));
    }

    private PriceQuotes prices(@Nullable PriceHistory history, AssetNameResolver names, Instant now) {
        if (priceFile != null) {
            return new PriceFile(priceFile, names, mostAge).read(now, warnings);
        }
        if (history == null) {
            throw new BadInputException("give the prices to trade at, with --prices FILE");
        }
        return history.latest(names.catalog(), mostAge, now);
    }

    private void rebalance(
            WalletContext wallet, Map<ChainAsset, BigDecimal> targets, PriceQuotes prices, CommandOutput output) {
        BadInputException.checking("cannot rebalance", () -> prices.goodUntil(targets.keySet()));
        try (Journal journal = wallet.openJournal()) {
            StandingOffers standingOffers = signing.standingOffers(wallet, journal);
            Supplier<Portfolio> look =
                    () -> portfolio(standingOffers.position(StandingOffers.REBALANCE_PURPOSE), targets, prices);
            Portfolio portfolio = look.get();
            var report = new PortfolioReport(portfolio, prices.catalog());
            report.print(output.json() ? output.err() : output.out());
            OfferDraft draft = portfolio.rebalance(slippage.fraction(), tolerance.fraction());
            Offer offer = draft.isEmpty() ? null : signing.offerOf(draft, wallet);
            Map<String, @Nullable Object> document = report.document();
            document.put("offer", offer == null ? null : Json.plain(offer));
            if (offer == null) {
                output.err()
                        .println(
                                "It is within the tolerance, or a whole token, of its target: there is nothing to offer.");
            }
            if (offer == null
                    ? !signing.isDryRun()
                    : signing.confirm(offer, wallet.network(), prices.catalog(), output)) {
                List<Bytes32> replaced = standingOffers.withdraw(StandingOffers.REBALANCE_PURPOSE).stream()
                        .toList();
                if (!standingOffers.tellCoordinator()) {
                    output.warn(
                            "the coordinator does not answer; the agent refuses what is cancelled, and will tell it");
                }
                replaced.forEach(id -> output.err().println("Cancelled the last such offer, " + id));
                document.put("replaced", replaced);
                if (offer != null) {
                    // A swap could have drawn on the old offer until it was cancelled just now.
                    if (!look.get().equals(portfolio)) {
                        throw new IllegalStateException(
                                "the wallet's balances have just changed, so nothing was signed; run this again");
                    }
                    document.put("id", standingOffers.post(StandingOffers.REBALANCE_PURPOSE, offer));
                    wallet.warnIfNoAgent(output);
                }
            }
            if (output.json()) {
                output.printJson(document);
            } else if (document.containsKey("id")) {
                output.out().println(document.get("id"));
            }
        }
    }

    /** Refuses during a swap. The balances then show what has left but not what is coming, so a new offer would overshoot. */
    private static Portfolio portfolio(
            WalletPosition position, Map<ChainAsset, BigDecimal> targets, PriceQuotes prices) {
        if (targets.keySet().stream().anyMatch(position::isMoving)) {
            throw new IllegalStateException(
                    "a swap of these assets is under way; run this again once kula offer list shows that it has ended");
        }
        return BadInputException.checking("cannot rebalance", () -> Portfolio.of(targets, position.balance(), prices));
    }
}
