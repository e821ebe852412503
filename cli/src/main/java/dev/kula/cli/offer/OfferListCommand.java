package dev.kula.cli.offer;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.seat.SeatState;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.swap.GasBudget;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code kula offer list}. */
@Command(
        name = "list",
        description = "Show the wallet's offers, how far each has filled, in which swaps, and why the rest waits.")
final class OfferListCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    /** An offer as the wallet's own journal knows it. */
    private record ListedOffer(
            Bytes32 id,
            Offer offer,
            String state,
            OfferFill filled,
            @Nullable BigDecimal improvement,
            @Nullable JsonNode unfilled,
            List<Bytes32> swaps,
            GasLimits gasBudget) {}

    /** The budget that the offer's salt holds, with null for no limit. */
    private record GasLimits(
            @Nullable Long maxGas, @Nullable Long maxWastedGas) {
        static GasLimits of(Offer offer) {
            GasBudget budget = GasBudget.of(offer);
            return new GasLimits(
                    budget.total() == GasBudget.UNLIMITED.total() ? null : budget.total(),
                    budget.waste() == GasBudget.UNLIMITED.waste() ? null : budget.waste());
        }
    }

    @Override
    public void run() {
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        Map<String, JsonNode> reasons = reasons(wallet, output);
        List<ListedOffer> rows;
        try (Journal journal = wallet.openJournal()) {
            rows = journal.offers().all().stream()
                    .map(entry -> row(
                            entry,
                            journal.seats().seatsDrawingOn(entry.id()),
                            reasons.get(entry.id().toString())))
                    .toList();
        }
        if (output.json()) {
            output.printJson(Map.of("offers", rows.stream().map(Json::plain).toList()));
        } else {
            print(rows, new OfferDescriber(wallet.network().catalog()), output.out());
        }
    }

    /** Only the coordinator sees the other offers, so only it can say why one waits. */
    private static Map<String, JsonNode> reasons(WalletContext wallet, CommandOutput output) {
        Map<String, JsonNode> reasons = new HashMap<>();
        try {
            wallet.coordinator()
                    .offersOf(wallet.address())
                    .forEach(offer -> reasons.put(offer.path("id").asText(), offer.get("unfilled")));
        } catch (CoordinatorException e) {
            output.warn("cannot say why offers wait: " + e.getMessage());
        }
        return reasons;
    }

    private static ListedOffer row(OfferLedger.Entry entry, List<SeatState> drawing, @Nullable JsonNode unfilled) {
        Offer offer = entry.signed().offer();

        List<SeatState> done =
                drawing.stream().filter(SeatState.Closed.class::isInstance).toList();
        OfferFill filled = SeatState.fillOf(entry.id(), done.stream());
        String state;
        if (done.size() < drawing.size()) {
            state = "settling";
        } else if (filled.exhausts(offer)) {
            state = "filled";
        } else if (entry.status() != OfferLedger.OfferStatus.LIVE) {
            state = "cancelled";
        } else {
            state = Instant.now().isBefore(offer.expiry()) ? "open" : "expired";
        }
        return new ListedOffer(
                entry.id(),
                offer,
                state,
                filled,
                filled.improvement(offer).orElse(null),
                state.equals("open") ? unfilled : null,
                drawing.stream().map(seat -> seat.id().swap()).toList(),
                GasLimits.of(offer));
    }

    private static void print(List<ListedOffer> rows, OfferDescriber words, PrintWriter out) {
        if (rows.isEmpty()) {
            out.println("This wallet has no offers in this market.");
        }
        for (ListedOffer row : rows) {
            out.println(row.id() + "  " + row.state());
            TextTable table = new TextTable();
            table.add("offers", words.brief(row.offer()));
            if (row.state().equals("open")) {
                table.add("may burn", words.gas(row.offer()));
            }
            if (!row.filled().given().isEmpty()) {
                table.add(
                        "gave",
                        words.amounts(row.filled().given()) + " for "
                                + words.amounts(row.filled().received()));
            }
            if (row.improvement() != null && row.improvement().signum() > 0) {
                table.add("gained", row.improvement().toPlainString() + "% over its limit");
            }
            if (row.unfilled() != null) {
                table.add("waits", row.unfilled().path("detail").asText());
            }
            row.swaps().forEach(swap -> table.add("swap", swap.toString()));
            table.print(out, "  ");
        }
    }
}
