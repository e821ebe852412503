package dev.kula.cli.trade;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.offers.OfferProgress;
import dev.kula.agent.trade.TradeRunner;
import dev.kula.cli.offer.OfferSigningOptions;
import dev.kula.cli.offer.TakenOffer;
import dev.kula.cli.offer.TypedOffer;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Offer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula trade}. */
@Command(
        description = {
            "Make an offer or take one, settle it, and exit when it is safe to.",
            "It runs the wallet's agent, unless one is running. Ctrl-C withdraws the offer."
        })
public final class TradeCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Mixin
    OfferSigningOptions signing = new OfferSigningOptions();

    @Option(
            names = "--give",
            paramLabel = "AMOUNT",
            description = "The most to give, as in \"1.5 ETH\", or a bundle, as in \"ART#1 + ART#2\"."
                    + " Repeat it for alternatives.")
    List<String> give = new ArrayList<>();

    @Option(
            names = "--want",
            paramLabel = "AMOUNT",
            description = "The least to receive for all of it, or a bundle. Repeat it for alternatives.")
    List<String> want = new ArrayList<>();

    @Option(names = "--min", paramLabel = "AMOUNT", description = "The least of that asset to move in any one swap.")
    List<String> minimums = new ArrayList<>();

    @Option(names = "--max", paramLabel = "AMOUNT", description = "The most of a wanted asset to receive in all.")
    List<String> maximums = new ArrayList<>();

    @Option(
            names = "--take",
            paramLabel = "ID",
            description = "Take this offer at its price. --give or --want then chooses a part of it.")
    @Nullable
    String take;

    @Override
    public Integer call() throws ExecutionException, InterruptedException {
        if (take == null && (give.isEmpty() || want.isEmpty())) {
            throw new BadInputException("say what to trade: --give AMOUNT and --want AMOUNT, or --take ID");
        }
        if (take != null && (give.size() > 1 || want.size() > 1 || !minimums.isEmpty() || !maximums.isEmpty())) {
            throw new BadInputException(
                    "the offer that is taken sets the terms; give at most one --give and one --want");
        }
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        TakenOffer taken =
                take == null ? null : TakenOffer.draft(take, only(give), only(want), signing, wallet, output);
        Offer offer = taken != null
                ? taken.answer()
                : signing.offerOf(new TypedOffer(give, want, minimums, maximums).terms(wallet.network()), wallet);
        if (signing.confirm(offer, wallet.network(), output)) {
            return trade(offer, taken == null ? null : taken.id(), wallet, output);
        }
        if (output.json()) {
            output.printJson(Map.of("offer", Json.plain(offer)));
        }
        return 0;
    }

    @SuppressWarnings("try")
    private int trade(Offer offer, @Nullable Bytes32 taken, WalletContext wallet, CommandOutput output)
            throws ExecutionException, InterruptedException {
        try (var interruption = new GracefulShutdown();
                Journal journal = wallet.openJournal()) {
            var printer = new TradeProgressPrinter(wallet.network().catalog(), output);
            try (var runner = new TradeRunner(
                    wallet.network(),
                    wallet.signer(),
                    wallet.journalFile(),
                    journal,
                    signing.standingOffers(wallet, journal),
                    printer)) {
                OfferProgress progress = null;
                try {
                    progress = runner.run(offer, taken);
                } catch (InterruptedException askedToStop) {
                    // The flag stays cleared, so that withdrawing can block.
                } finally {
                    if (progress == null) {
                        Thread.interrupted();
                        runner.abandon(offer.id());
                    }
                }
                if (progress == null) {
                    return 1;
                }
                var report = TradeReport.of(progress, journal, wallet, output);
                report.print(output);
                return report.isSuccess() ? 0 : 1;
            }
        }
    }

    private static @Nullable String only(List<String> typed) {
        return typed.isEmpty() ? null : typed.getFirst();
    }
}
