package dev.kula.cli.daemons;

import dev.kula.agent.standing.MarketMaker;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.agent.wantrules.CollectionTokenScanner;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.PercentageConverter;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.formats.prices.PriceFile;
import dev.kula.formats.text.Percentage;
import dev.kula.formats.wantrules.WantRulesFile;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** The options that have an agent keep offers standing. */
final class StandingOfferOptions {
    @Option(
            names = "--wants",
            paramLabel = "FILE",
            description = "A TOML file of wants by attribute, each kept as a standing offer.")
    @Nullable
    Path wants;

    @ArgGroup(exclusive = false, heading = "As a market maker:%n")
    @Nullable
    MarketMakerOptions maker;

    static final class MarketMakerOptions {
        @Option(
                names = "--make-market",
                required = true,
                paramLabel = "AMOUNT",
                description = "Buy this asset until the wallet holds this much, as in \"40 CAR\", and offer"
                        + " all that it holds. Repeat it for several.")
        List<String> limits = new ArrayList<>();

        @Option(
                names = "--cash",
                required = true,
                paramLabel = "ASSET",
                description = "What it pays with, and sells for.")
        String cash = "";

        @Option(names = "--prices", required = true, paramLabel = "FILE", description = "A CSV of asset,price,time.")
        Path prices = Path.of("");

        @Option(
                names = "--premium",
                required = true,
                paramLabel = "PERCENT",
                converter = PercentageConverter.class,
                description = "How far below the price it buys, and above it sells.")
        Percentage premium = Percentage.parse("0");

        @Option(names = "--max-price-age", paramLabel = "TIME", description = "It quotes no older price. Default: 1h.")
        Duration mostAge = Duration.ofHours(1);

        MarketMaker on(NetworkConfig network) {
            var names = new AssetNameResolver(network);
            ChainAsset money = BadInputException.checking("--cash", () -> names.asset(cash));
            List<Amount> amounts = limits.stream()
                    .map(text -> TokenAmountParser.parse("--make-market", text, network))
                    .toList();
            return BadInputException.checking("--make-market", () -> {
                amounts.forEach(amount -> names.asset(amount.asset().toString()));
                return new MarketMaker(
                        money, amounts, premium.fraction(), new PriceFile(prices, names, mostAge)::readNow);
            });
        }
    }

    boolean isUsed() {
        return wants != null || maker != null;
    }

    List<StandingOfferIntent> intents(NetworkConfig network, CommandOutput output) {
        List<StandingOfferIntent> intents = new ArrayList<>();
        if (wants != null) {
            List<String> warnings = new ArrayList<>();
            intents.addAll(WantRulesFile.read(
                    wants, network, new CollectionTokenScanner(NetworkOptions.connect(network))::of, warnings));
            warnings.forEach(output::warn);
        }
        if (maker != null) {
            intents.addAll(maker.on(network).intents());
        }
        return intents;
    }
}
