package dev.kula.cli.offer;

import dev.kula.agent.journal.Journal;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula offer add}. */
@Command(
        name = "add",
        description = {
            "Sign an offer and post it. The wallet's agent settles it.",
            "The amounts set the rate: any one --give is worth any one --want."
        })
final class OfferAddCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Mixin
    OfferSigningOptions signing = new OfferSigningOptions();

    @Option(
            names = "--give",
            required = true,
            paramLabel = "AMOUNT",
            description = "The most to give, as in \"1.5 ETH\" or \"ART#7\". Repeat it for alternatives.")
    List<String> give = new ArrayList<>();

    @Option(
            names = "--want",
            required = true,
            paramLabel = "AMOUNT",
            description = "The least to receive for all of it. Repeat it for alternatives.")
    List<String> want = new ArrayList<>();

    @Option(names = "--min", paramLabel = "AMOUNT", description = "The least of that asset to move in any one swap.")
    List<String> minimums = new ArrayList<>();

    @Option(names = "--max", paramLabel = "AMOUNT", description = "The most of a wanted asset to receive in all.")
    List<String> maximums = new ArrayList<>();

    @Override
    public void run() {
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        Offer offer = offer(wallet);
        Map<String, @Nullable Object> document = new LinkedHashMap<>();
        if (signing.confirm(offer, wallet.network().catalog(), output)) {
            try (Journal journal = wallet.openJournal()) {
                document.put("id", wallet.offerSubmitter(journal).post(offer));
            }
            wallet.warnIfNoAgent(output);
        }
        document.put("offer", Json.plain(offer));
        if (output.json()) {
            output.printJson(document);
        } else if (document.containsKey("id")) {
            output.out().println(document.get("id"));
        }
    }

    /** Gives every typed amount the same worth. That worth is their least common multiple, so each line's worth per unit is whole. */
    private Offer offer(WalletContext wallet) {
        NetworkConfig network = wallet.network();
        List<Amount> given = amounts("--give", give, network);
        List<Amount> wanted = amounts("--want", want, network);
        List<Amount> all = Stream.concat(given.stream(), wanted.stream()).toList();
        Map<ChainAsset, BigInteger> least = limits("--min", minimums, all, network);
        Map<ChainAsset, BigInteger> most = limits("--max", maximums, wanted, network);
        BigInteger whole = all.stream()
                .map(Amount::units)
                .reduce(BigInteger.ONE, (a, b) -> a.multiply(b).divide(a.gcd(b)));
        BiFunction<Amount, BigInteger, OfferLine> line = (amount, max) -> BadInputException.checking(
                network.catalog().describe(amount.asset()).symbol(),
                () -> OfferLine.of(amount.asset(), max, whole.divide(amount.units()))
                        .withMin(least.getOrDefault(amount.asset(), BigInteger.ZERO)));
        return signing.draft(
                wallet,
                given.stream().map(amount -> line.apply(amount, amount.units())).toList(),
                wanted.stream()
                        .map(amount -> line.apply(amount, most.getOrDefault(amount.asset(), OfferLine.UNLIMITED)))
                        .toList(),
                BigInteger.ZERO,
                given.size() == 1 ? OfferLine.UNLIMITED : whole);
    }

    private static List<Amount> amounts(String option, List<String> typed, NetworkConfig network) {
        return typed.stream()
                .map(text -> TokenAmountParser.parse(option, text, network))
                .toList();
    }

    private static Map<ChainAsset, BigInteger> limits(
            String option, List<String> typed, List<Amount> lines, NetworkConfig network) {
        Map<ChainAsset, BigInteger> limits = new HashMap<>();
        for (Amount limit : amounts(option, typed, network)) {
            String symbol = network.catalog().describe(limit.asset()).symbol();
            if (lines.stream().noneMatch(line -> line.asset().equals(limit.asset()))) {
                throw new BadInputException(
                        option + " names " + symbol + ", but the offer has no such line for it to limit");
            }
            if (limits.put(limit.asset(), limit.units()) != null) {
                throw new BadInputException(option + " names " + symbol + " twice");
            }
        }
        return limits;
    }
}
