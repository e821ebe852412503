package dev.kula.cli.offer;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.offers.OfferProgress;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TypedId;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Bytes32;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula offer cancel}. */
@Command(name = "cancel", description = "Withdraw an offer. A swap that is already locking runs its course.")
final class OfferCancelCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Parameters(paramLabel = "ID", description = "The offer's id, or enough of its start to tell it from the others.")
    String id = "";

    @Override
    public void run() {
        TypedId typed = TypedId.of(id, 1);
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        try (Journal journal = wallet.openJournal()) {
            Bytes32 offer = typed.among(journal.offers().all().stream()
                            .map(OfferLedger.Entry::id)
                            .toList())
                    .orElseThrow(() -> typed.refusal("starts none of this wallet's offer ids; see kula offer list"));
            boolean told = wallet.offerSubmitter(journal).cancel(offer);
            if (!told) {
                output.warn(
                        "the coordinator does not answer; the agent refuses the offer from now on, and will tell it");
            }
            // Read after cancelling, so that a swap which began a moment ago is seen.
            var progress = OfferProgress.of(journal.offers().find(offer).orElseThrow(), journal.seats(), Instant.now());
            if (output.json()) {
                List<Bytes32> underWay = progress.underWay().stream()
                        .map(seat -> seat.id().swap())
                        .toList();
                output.printJson(Map.of("id", offer, "state", "cancelled", "acknowledged", told, "underWay", underWay));
            } else {
                print(progress, new OfferDescriber(wallet.network().catalog()), output.out());
            }
        }
    }

    private static void print(OfferProgress progress, OfferDescriber words, PrintWriter out) {
        Bytes32 offer = progress.entry().id();
        if (progress.state() == OfferProgress.State.FILLED) {
            out.println("Offer " + offer + " had already filled, so nothing was left to cancel.");
        } else if (progress.underWay().isEmpty()) {
            out.println("Cancelled " + offer);
        } else {
            out.println("Offer " + offer + " takes no new swap, but it is too late to stop these:");
            progress.underWay()
                    .forEach(seat -> out.println(DisplayText.safe(
                            "  swap " + seat.id().swap().brief() + " may still settle: " + words.exchange(seat))));
            out.println("Keep the agent running until they end; kula history shows their outcome.");
        }
    }
}
