package dev.kula.cli.book;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import java.io.PrintWriter;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula book}. */
@Command(name = "book", description = "Show the offers that can trade now, with their prices, best first.")
public final class BookCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    NetworkOptions networkOptions = new NetworkOptions();

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "ASSET",
            description = "Only this asset or collection, as in ETH or ART.")
    @Nullable
    String asset;

    @Parameters(index = "1", arity = "0..1", paramLabel = "AGAINST", description = "Only its pair with this one.")
    @Nullable
    String against;

    @Option(
            names = "--depth",
            paramLabel = "N",
            description = "The most offers on each side of a pair, up to 100. Default: ${DEFAULT-VALUE}.")
    int depth = 10;

    @Override
    public void run() {
        if (depth < 1 || depth > 100) {
            throw new BadInputException("--depth must be from 1 to 100");
        }
        NetworkConfig network = networkOptions.read();
        Map<String, Object> query = new LinkedHashMap<>(Map.of("depth", depth));
        Optional.ofNullable(asset).ifPresent(name -> query.put("asset", AssetArguments.filter("ASSET", name, network)));
        Optional.ofNullable(against)
                .ifPresent(name -> query.put("against", AssetArguments.filter("AGAINST", name, network)));
        JsonNode book = new CoordinatorClient(network).query("book", query);
        CommandOutput output = CommandOutput.of(spec);
        if (output.json()) {
            output.printJson(Json.plain(book));
        } else {
            print(book, new MarketText(network.catalog()), output.out());
        }
    }

    private static void print(JsonNode book, MarketText text, PrintWriter out) {
        book.path("pairs").forEach(pair -> printPair(pair, text, out));
        if (!book.path("bundles").isEmpty()) {
            printBundles(book.path("bundles"), text, out);
        }
        if (!book.path("complete").asBoolean()) {
            out.println("The book has more. Name an asset, or two, to narrow it.");
        }
        out.println(
                book.path("pairs").isEmpty() && book.path("bundles").isEmpty()
                        ? "No offer can trade now. An offer shows while its owner has the funds and a running agent."
                        : "To take one: kula offer take OFFER");
    }

    private static void printPair(JsonNode pair, MarketText text, PrintWriter out) {
        var table = new TextTable();
        table.add("OFFER", "SIDE", "AMOUNT", "PRICE", "TOTAL", "PLACED", "EXPIRES");
        for (String side : List.of("asks", "bids")) {
            for (JsonNode row : pair.path(side)) {
                Amount base = MarketText.amountOf(pair.path("base"), row.path("amount"));
                Amount quote = MarketText.amountOf(pair.path("quote"), row.path("total"));
                boolean whole = row.path("least").equals(row.path("amount"))
                        && !base.units().equals(BigInteger.ONE);
                table.add(
                        MarketText.shortIdOf(row),
                        side.equals("asks") ? "sells" : "buys",
                        text.amount(base) + (whole ? ", all or nothing" : ""),
                        text.price(base, quote),
                        text.amount(quote),
                        MarketText.time(row.path("placedAt")),
                        MarketText.time(row.path("expiry")));
            }
        }
        out.println(DisplayText.safe(Stream.of("base", "quote")
                .map(role -> Json.read(pair.path(role), ChainAsset.class))
                .map(each -> text.symbol(each) + " (chain " + each.chain().number() + ")")
                .collect(Collectors.joining(" / "))));
        table.print(out, "  ");
        if (!pair.path("complete").asBoolean()) {
            out.println("  More follow at worse prices; --depth shows up to 100.");
        }
        out.println();
    }

    private static void printBundles(JsonNode bundles, MarketText text, PrintWriter out) {
        var table = new TextTable();
        table.add("OFFER", "GIVES", "WANTS", "PLACED", "EXPIRES");
        bundles.forEach(bundle -> table.add(
                MarketText.shortIdOf(bundle),
                text.bundle(bundle.path("give")),
                text.bundle(bundle.path("want")),
                MarketText.time(bundle.path("placedAt")),
                MarketText.time(bundle.path("expiry"))));
        out.println("Bundles, all or nothing");
        table.print(out, "  ");
        out.println();
    }
}
