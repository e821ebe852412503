package dev.kula.cli.offer;

import dev.kula.agent.offers.OfferTerms;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
            description =
                    "The most to give, as in \"1.5 ETH\", or a bundle, as in \"ART#1 + ART#2\". Repeat it for alternatives.")
    List<String> give = new ArrayList<>();

    @Option(
            names = "--want",
            required = true,
            paramLabel = "AMOUNT",
            description = "The least to receive for all of it, or a bundle. Repeat it for alternatives.")
    List<String> want = new ArrayList<>();

    @Option(names = "--min", paramLabel = "AMOUNT", description = "The least of that asset to move in any one swap.")
    List<String> minimums = new ArrayList<>();

    @Option(names = "--max", paramLabel = "AMOUNT", description = "The most of a wanted asset to receive in all.")
    List<String> maximums = new ArrayList<>();

    @Override
    public void run() {
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        OfferTerms terms = new TypedOffer(give, want, minimums, maximums).terms(wallet.network());
        signing.confirmAndPost(signing.offerOf(terms, wallet), Map.of(), wallet, output);
    }
}
