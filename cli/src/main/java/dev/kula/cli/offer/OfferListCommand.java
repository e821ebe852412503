package dev.kula.cli.offer;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.offers.OfferProgress;
import dev.kula.cli.network.AmountJson;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.QuotedPrice;
import dev.kula.protocol.swap.GasBudget;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    /**
     * An offer as the wallet's own journal knows it.
     *
     * @param postFailure why the coordinator never took the offer, whose state is then "cancelled"
     */
    private record ListedOffer(
            Bytes32 id,
            Offer offer,
            String state,
            OfferFill filled,
            @Nullable BigDecimal improvement,
            @Nullable JsonNode unfilled,
            List<Bytes32> swaps,
            GasLimits gasBudget,
            @Nullable Map<String, Object> price,
            @Nullable Instant signedAt,
            @Nullable PostFailure postFailure) {}

    private record PostFailure(boolean refused, String detail) {}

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
        NetworkConfig network = walletOptions.network();
        Address owner = walletOptions.address(network);
        CommandOutput output = CommandOutput.of(spec);
        Path file = walletOptions.journalFile(network, owner);
        Map<String, JsonNode> reasons = reasons(network, owner, output);
        List<ListedOffer> rows;
        try (Journal journal = Journal.open(file, owner, network.market())) {
            rows = journal.offers().all().stream()
                    .map(entry -> row(
                            OfferProgress.of(entry, journal.seats(), Instant.now()),
                            journal.offers().postingOf(entry.id()),
                            reasons.get(entry.id().toString()),
                            network.catalog()))
                    .toList();
        }
        if (output.json()) {
            output.printJson(Map.of("offers", rows.stream().map(Json::plain).toList()));
        } else {
            print(rows, new OfferDescriber(network.catalog()), output.out());
        }
    }

    /** Only the coordinator sees the other offers, so only it can say why one waits. */
    private static Map<String, JsonNode> reasons(NetworkConfig network, Address owner, CommandOutput output) {
        Map<String, JsonNode> reasons = new HashMap<>();
        try {
            new CoordinatorClient(network)
                    .offersOf(owner)
                    .forEach(offer -> reasons.put(offer.path("id").asText(), offer.get("unfilled")));
        } catch (CoordinatorException e) {
            output.warn(
                    "this list is from the wallet's journal alone, and cannot say why offers wait: " + e.getMessage());
        }
        return reasons;
    }

    private static ListedOffer row(
            OfferProgress progress,
            Optional<OfferLedger.Posting> posting,
            @Nullable JsonNode unfilled,
            AssetCatalog catalog) {
        Offer offer = progress.offer();
        return new ListedOffer(
                progress.entry().id(),
                offer,
                progress.state().toString(),
                progress.filled(),
                progress.filled().improvement(offer).orElse(null),
                progress.state() == OfferProgress.State.OPEN ? unfilled : null,
                progress.swaps().stream().map(seat -> seat.id().swap()).toList(),
                GasLimits.of(offer),
                QuotedPrice.of(offer, catalog).map(AmountJson::price).orElse(null),
                posting.map(OfferLedger.Posting::time).orElse(null),
                posting.flatMap(post ->
                                Optional.ofNullable(post.failure()).map(why -> new PostFailure(post.wasRefused(), why)))
                        .orElse(null));
    }

    private static void print(List<ListedOffer> rows, OfferDescriber words, PrintWriter out) {
        if (rows.isEmpty()) {
            out.println("This wallet has no offers in this market.");
        }
        for (ListedOffer row : rows) {
            PostFailure failure = row.postFailure();
            out.println(
                    row.id() + "  " + (failure == null ? row.state() : failure.refused() ? "refused" : "not posted"));
            details(row, words).print(out, "  ");
        }
    }

    private static TextTable details(ListedOffer row, OfferDescriber words) {
        TextTable table = new TextTable();
        table.add("offers", words.brief(row.offer()));
        table.add("price", words.price(row.offer()));
        if (row.signedAt() != null) {
            table.add("signed", row.signedAt().toString());
        }
        if (row.state().equals("open") || row.state().equals("expired")) {
            table.add("expiry", row.offer().expiry().toString());
        }
        if (row.state().equals("open")) {
            table.add("may burn", words.gas(row.offer()));
        }
        if (row.postFailure() != null) {
            table.add("because", row.postFailure().detail());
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
        return table;
    }
}
