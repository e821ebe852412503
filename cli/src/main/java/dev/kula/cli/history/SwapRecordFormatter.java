package dev.kula.cli.history;

import dev.kula.agent.history.SwapRecord;
import dev.kula.cli.network.AmountJson;
import dev.kula.cli.terminal.CsvWriter;
import dev.kula.cli.terminal.TextTable;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.QuotedPrice;
import java.io.PrintWriter;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a wallet's swaps as a table, as JSON or as CSV. */
public record SwapRecordFormatter(AssetCatalog catalog) {
    private static final MathContext FEE_SHOWN = new MathContext(3, RoundingMode.UP);
    private static final List<String> CSV_COLUMNS = List.of(
            "time",
            "swap",
            "outcome",
            "give_amount",
            "give_asset",
            "receive_amount",
            "receive_asset",
            "price",
            "price_base",
            "price_quote",
            "gas_used",
            "gas_fee",
            "gas_asset");

    public TextTable table(List<SwapRecord> swaps) {
        var table = new TextTable();
        table.add("time", "swap", "outcome", "give", "receive", "price", "gas");
        for (SwapRecord swap : swaps) {
            table.add(
                    (swap.isTimeEstimated() ? "~" : "") + swap.time(),
                    swap.seat().id().swap().brief(),
                    swap.outcome() + (swap.isOwed() ? ", payout owed" : ""),
                    joined(swap.gives(), catalog::format),
                    joined(swap.receives(), catalog::format),
                    swap.price(catalog).map(QuotedPrice::toString).orElseGet(() -> bundlePrice(swap)),
                    gas(swap.gas()));
        }
        return table;
    }

    public Map<String, @Nullable Object> document(SwapRecord swap) {
        List<SwapRecord.GasPaid> gas = swap.gas();
        Map<String, @Nullable Object> document = new LinkedHashMap<>();
        document.put("swap", swap.seat().id().swap());
        document.put(
                "offers", swap.seat().proposal().seats().get(swap.seat().seat()).offers());
        document.put("time", swap.time().getEpochSecond());
        document.put("timeIsEstimate", swap.isTimeEstimated());
        document.put("outcome", swap.outcome());
        document.put("locks", swap.locks());
        document.put("owed", swap.isOwed());
        document.put("give", AmountJson.amounts(swap.gives(), catalog));
        document.put("receive", AmountJson.amounts(swap.receives(), catalog));
        document.put("price", swap.price(catalog).map(AmountJson::price).orElse(null));
        document.put(
                "gas",
                gas == null
                        ? null
                        : gas.stream()
                                .map(paid -> Map.of(
                                        "gasUsed", paid.gasUsed(), "fee", AmountJson.amount(paid.fee(), catalog)))
                                .toList());
        return document;
    }

    /** A cell holds several values, joined by " + ", only where a swap has several assets or chains. */
    void printCsv(List<SwapRecord> swaps, PrintWriter out) {
        out.println(CsvWriter.line(CSV_COLUMNS));
        for (SwapRecord swap : swaps) {
            Optional<QuotedPrice> price = swap.price(catalog);
            List<SwapRecord.GasPaid> gas = Objects.requireNonNullElse(swap.gas(), List.of());
            List<Amount> fees = gas.stream().map(SwapRecord.GasPaid::fee).toList();
            boolean isFree = swap.gas() != null && gas.isEmpty();
            out.println(CsvWriter.line(List.of(
                    swap.time().toString(),
                    swap.seat().id().swap().toString(),
                    swap.outcome(),
                    joined(swap.gives(), this::tokens),
                    joined(swap.gives(), amount -> symbol(amount.asset())),
                    joined(swap.receives(), this::tokens),
                    joined(swap.receives(), amount -> symbol(amount.asset())),
                    price.map(each -> each.value().toPlainString()).orElse(""),
                    price.map(each -> symbol(each.base())).orElse(""),
                    price.map(each -> symbol(each.quote())).orElse(""),
                    isFree ? "0" : joined(gas, paid -> Long.toString(paid.gasUsed())),
                    isFree ? "0" : joined(fees, this::tokens),
                    joined(fees, fee -> symbol(fee.asset())))));
        }
    }

    private String bundlePrice(SwapRecord swap) {
        List<Amount> price = swap.gives().size() == 1 ? swap.gives() : swap.receives();
        return price.size() == 1 ? catalog.format(price.getFirst()) + " for all" : "-";
    }

    private String gas(@Nullable List<SwapRecord.GasPaid> gas) {
        if (gas == null) {
            return "unknown";
        }
        return gas.isEmpty()
                ? "none"
                : joined(
                        gas,
                        paid -> catalog.wholeTokens(paid.fee()).round(FEE_SHOWN).toPlainString() + " "
                                + symbol(paid.fee().asset()));
    }

    private String tokens(Amount amount) {
        return catalog.wholeTokens(amount).toPlainString();
    }

    private String symbol(ChainAsset asset) {
        return catalog.describe(asset).symbol();
    }

    private static <T> String joined(List<T> items, Function<T, String> words) {
        return items.stream().map(words).collect(Collectors.joining(" + "));
    }
}
