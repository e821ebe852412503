package dev.kula.cli.book;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula quote}. */
@Command(
        name = "quote",
        description = {
            "Say what the book would give for an amount now, through rings too.",
            "Without both --give and --want, list the offers that would each close a ring."
        })
public final class QuoteCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    NetworkOptions networkOptions = new NetworkOptions();

    @Option(
            names = "--give",
            paramLabel = "AMOUNT",
            description = "What to give, as in \"1.5 ETH\"; or only ETH, to learn what --want costs.")
    @Nullable
    String give;

    @Option(
            names = "--want",
            paramLabel = "AMOUNT",
            description = "What to receive, as in USDC; or \"4500 USDC\", to learn what that costs.")
    @Nullable
    String want;

    @Override
    public void run() {
        NetworkConfig network = networkOptions.read();
        Optional<Amount> given =
                Optional.ofNullable(give).flatMap(text -> AssetArguments.amount("--give", text, network));
        Optional<Amount> wanted =
                Optional.ofNullable(want).flatMap(text -> AssetArguments.amount("--want", text, network));
        Map<String, Object> query = new LinkedHashMap<>();
        Optional.ofNullable(give).ifPresent(text -> query.put("give", idOf("--give", text, given, network)));
        Optional.ofNullable(want).ifPresent(text -> query.put("want", idOf("--want", text, wanted, network)));
        boolean hasBothSides = query.size() == 2;
        if (hasBothSides && Objects.equals(query.get("give"), query.get("want"))) {
            throw new BadInputException("--give and --want name the same asset");
        }
        CommandOutput output = CommandOutput.of(spec);
        var printer = new QuotePrinter(new MarketText(network.catalog()), output.out());
        var coordinator = new CoordinatorClient(network);
        Optional<Amount> fixed = fixedAmount(given, wanted, hasBothSides);
        if (fixed.isEmpty()) {
            show(coordinator.query("rings", query), output, printer::printOpenRings);
            return;
        }
        boolean givesFixed = fixed.equals(given);
        if (!givesFixed && given.isEmpty()) {
            requireOneAsset("--give", Objects.requireNonNull(give), network);
        } else if (wanted.isEmpty()) {
            requireOneAsset("--want", Objects.requireNonNull(want), network);
        }
        query.put(givesFixed ? "giveAmount" : "wantAmount", fixed.get().units());
        show(coordinator.query("quote", query), output, quote -> printer.printQuote(quote, fixed.get()));
    }

    private static String idOf(String option, String text, Optional<Amount> amount, NetworkConfig network) {
        return amount.map(each -> each.asset().toString())
                .orElseGet(() -> AssetArguments.filter(option, text, network));
    }

    private static void requireOneAsset(String option, String name, NetworkConfig network) {
        BadInputException.checking(
                option + " " + DisplayText.quoted(name), () -> network.catalog().resolve(name));
    }

    /** The amount to quote, or empty to list rings. An NFT's name is its amount too, so a counted amount goes first. */
    private static Optional<Amount> fixedAmount(Optional<Amount> given, Optional<Amount> wanted, boolean hasBothSides) {
        List<Amount> counted = Stream.concat(given.stream(), wanted.stream())
                .filter(amount -> amount.asset().kind() != AssetKind.ERC721)
                .toList();
        if (counted.size() == 2) {
            throw new BadInputException(
                    "the book sets the price, so give an amount on one side only, as in --give \"1.5 ETH\" --want USDC");
        }
        if (!hasBothSides && !counted.isEmpty()) {
            throw new BadInputException(
                    "name the other asset too, as in --give \"1.5 ETH\" --want USDC; or leave out the amount to list rings");
        }
        return hasBothSides ? counted.stream().findFirst().or(() -> given).or(() -> wanted) : Optional.empty();
    }

    private static void show(JsonNode answer, CommandOutput output, Consumer<JsonNode> inWords) {
        if (output.json()) {
            output.printJson(Json.plain(answer));
        } else {
            inWords.accept(answer);
        }
    }
}
