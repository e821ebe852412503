package dev.kula.cli.trade;

import dev.kula.agent.history.SwapHistory;
import dev.kula.agent.history.SwapRecord;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.offers.OfferProgress;
import dev.kula.agent.seat.SeatState;
import dev.kula.cli.history.SwapRecordFormatter;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.offer.OfferDescriber;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetCatalog;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How a trade ended, for people and for scripts. */
record TradeReport(OfferProgress progress, List<SwapRecord> swaps, AssetCatalog catalog) {
    static TradeReport of(OfferProgress progress, Journal journal, WalletContext wallet, CommandOutput output) {
        var history = new SwapHistory(
                wallet.address(), journal.history(), () -> NetworkOptions.connect(wallet.network()), output::warn);
        return new TradeReport(
                progress,
                journal.history().seatsOf(progress.entry().id()).stream()
                        .map(history::complete)
                        .toList(),
                wallet.network().catalog());
    }

    /** Whether the wallet has received all that it asked for. */
    boolean isSuccess() {
        return progress.isSatisfied() && swaps.stream().noneMatch(swap -> swap.isOwed() || isUnpaid(swap));
    }

    void print(CommandOutput output) {
        var formatter = new SwapRecordFormatter(catalog);
        for (SwapRecord swap : swaps) {
            String name = "swap " + swap.seat().id().swap().brief();
            if (swap.isOwed()) {
                output.warn("a payout of " + name + " failed, and waits in the contract; kula rescue withdraws it");
            } else if (isUnpaid(swap)) {
                output.warn("the wallet paid in " + name + ", but its own payment was not claimed in time");
            }
        }
        if (output.json()) {
            Map<String, Object> document = new LinkedHashMap<>();
            document.put("id", progress.entry().id());
            document.put("offer", Json.plain(progress.offer()));
            document.put("state", progress.isSatisfied() ? OfferProgress.State.FILLED : progress.state());
            document.put("filled", Json.plain(progress.filled()));
            document.put("swaps", swaps.stream().map(formatter::document).toList());
            output.printJson(document);
            return;
        }
        if (!swaps.isEmpty()) {
            formatter.table(swaps).print(output.out(), "");
        }
        output.out().println(DisplayText.safe(summary()));
    }

    private String summary() {
        var words = new OfferDescriber(catalog);
        String ending = progress.state() == OfferProgress.State.EXPIRED ? "expired" : "was withdrawn";
        if (progress.filled().given().isEmpty()) {
            return "Nothing was traded: the offer " + ending + ".";
        }
        if (swaps.stream().anyMatch(TradeReport::isUnpaid)) {
            return "Gave " + words.amounts(progress.filled().given()) + ", and was not paid in full.";
        }
        return "Gave " + words.amounts(progress.filled().given()) + " and received "
                + words.amounts(progress.filled().received()) + "."
                + (progress.isSatisfied() ? "" : " The rest of the offer " + ending + ".");
    }

    private static boolean isUnpaid(SwapRecord swap) {
        return swap.seat() instanceof SeatState.Closed closed && closed.outcome() == SeatState.Outcome.UNPAID;
    }
}
