package dev.kula.cli.setup;

import dev.kula.chain.setup.AssetLookup;
import dev.kula.cli.network.HomeFolderOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.NetworkFile;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula asset add}. */
@Command(name = "add", description = "List a token or a collection, with the symbol and decimals that its chain gives.")
final class AssetAddCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "ID", description = "A contract's address, or a CAIP-19 id.")
    String id = "";

    @Mixin
    HomeFolderOption home = new HomeFolderOption();

    @Option(
            names = "--network",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_NETWORK}",
            description = "The network file to change. Default: $KULA_NETWORK, else network.json under --home.")
    @Nullable
    Path file;

    @Option(
            names = "--symbol",
            paramLabel = "TEXT",
            description = "What to call it, such as USDC.base. Default: its own symbol.")
    @Nullable
    String symbol;

    @Option(
            names = "--price",
            paramLabel = "NUMBER",
            description = "The reference price of a whole token, in a unit that all prices share.")
    @Nullable
    BigDecimal price;

    @Mixin
    ConsentOption consent = new ConsentOption();

    @Override
    public Integer call() {
        CommandOutput output = CommandOutput.of(spec);
        Path path = file == null || file.toString().isEmpty() ? home.networkFile() : file;
        if (!Files.exists(path)) {
            throw new BadInputException("there is no network file at " + path + "; run kula deploy or kula join first");
        }
        List<String> warnings = new ArrayList<>();
        NetworkConfig network = NetworkFile.read(path, warnings);
        AssetListing listing = BadInputException.checking(
                "cannot list " + DisplayText.quoted(id),
                () -> new AssetLookup(network).find(id.strip(), symbol, price, warnings));
        boolean isChange = !network.assets().contains(listing);
        MarketSummary.printAssets(List.of(listing), output.err());
        warnings.forEach(output::warn);
        if (isChange) {
            consent.require("List it?");
            NetworkFile.write(path, network.withListing(listing));
        }
        if (output.json()) {
            output.printJson(Map.of("networkFile", path, "listing", Json.plain(listing), "changed", isChange));
        } else {
            output.out()
                    .println(listing.symbol()
                            + (isChange
                                    ? " is now listed in " + path
                                            + ". A coordinator or agent that is running sees it after a restart."
                                    : " is listed already."));
        }
        return 0;
    }
}
