package dev.kula.cli.offer;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Bytes32;
import java.util.List;
import java.util.Locale;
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
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        try (Journal journal = wallet.openJournal()) {
            Bytes32 offer = find(journal.offers());
            boolean told = wallet.offerSubmitter(journal).cancel(offer);
            if (!told) {
                output.warn(
                        "the coordinator does not answer; the agent refuses the offer from now on, and will tell it");
            }
            if (output.json()) {
                output.printJson(Map.of("id", offer, "state", "cancelled", "acknowledged", told));
            } else {
                output.out().println("Cancelled " + offer);
            }
        }
    }

    private Bytes32 find(OfferLedger offers) {
        String start = id.toLowerCase(Locale.ROOT);
        List<Bytes32> found = offers.all().stream()
                .map(OfferLedger.Entry::id)
                .filter(each -> start.length() > 2 && each.toString().startsWith(start))
                .toList();
        if (found.size() != 1) {
            throw new BadInputException(DisplayText.quoted(id) + " starts " + (found.isEmpty() ? "none" : found.size())
                    + " of this wallet's offer ids; see kula offer list");
        }
        return found.getFirst();
    }
}
