package dev.kula.cli.offer;

import dev.kula.agent.history.SwapRecord;
import dev.kula.agent.seat.SeatState;
import dev.kula.cli.terminal.GasAmountConverter;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.QuotedPrice;
import dev.kula.protocol.swap.GasBudget;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what an offer commits its owner to. The result holds symbols, so escape it for where it is shown. */
public final class OfferDescriber {
    private static final MathContext SHOWN = new MathContext(8, RoundingMode.DOWN);
    private static final int LINES_SHOWN = 4;

    private final AssetCatalog catalog;

    public OfferDescriber(AssetCatalog catalog) {
        this.catalog = catalog;
    }

    /** Such as "1.5 ETH for USDC". */
    public String brief(Offer offer) {
        // The gives are alternatives only if maxWorth limits them together.
        String joint = offer.maxWorth().equals(OfferLine.UNLIMITED) ? " and " : " or ";
        if (hasBundle(offer)) {
            return wholeSide(offer.give(), Bundles.given(offer), offer) + " for "
                    + wholeSide(offer.want(), Bundles.wanted(offer), offer);
        }
        return some(offer.give(), line -> amount(line.asset(), line.max()), joint) + " for "
                + some(offer.want(), line -> symbol(line.asset()));
    }

    /** Such as "at least 7.5 DAI per SHARE" to a seller, and "at most 4,500 USDC for ART#1" to a buyer. */
    public String price(Offer offer) {
        if (hasBundle(offer)) {
            return Bundles.given(offer).isEmpty()
                    ? wholeSide(offer.give(), List.of(), offer) + " for the whole bundle"
                    : "at least " + wholeSide(offer.want(), Bundles.wanted(offer), offer) + " for the whole bundle";
        }
        long pairs = (long) offer.give().size() * offer.want().size();
        String shown = offer.give().stream()
                .flatMap(give -> offer.want().stream().map(want -> price(give, want)))
                .limit(LINES_SHOWN)
                .collect(Collectors.joining(", or "));
        return pairs > LINES_SHOWN ? shown + ", or " + (pairs - LINES_SHOWN) + " more" : shown;
    }

    /** Such as "you give 1 ETH and receive 3000 USDC". */
    public String exchange(SeatState seat) {
        return "you give " + all(SwapRecord.totals(seat.outgoingLegs())) + " and receive "
                + all(SwapRecord.totals(seat.incomingLegs()));
    }

    private String price(OfferLine give, OfferLine want) {
        return QuotedPrice.of(give, want, catalog)
                .map(price -> (price.sellsBase() ? "at least " : "at most ") + price)
                .orElseGet(() -> rate(give, want) + " for each " + symbol(give.asset()));
    }

    private static boolean hasBundle(Offer offer) {
        return !Bundles.given(offer).isEmpty() || !Bundles.wanted(offer).isEmpty();
    }

    /** One side of an offer that has a bundle: the bundle, or else how much of each alternative pays for it. */
    private String wholeSide(List<OfferLine> side, List<Amount> bundle, Offer offer) {
        return bundle.isEmpty() ? some(side, line -> amountWorth(offer.minWorth(), line)) : all(bundle);
    }

    /** The least amount of a line's asset that has this worth. */
    private String amountWorth(BigInteger worth, OfferLine line) {
        return line.worth().signum() == 0
                ? "no set amount of " + symbol(line.asset())
                : amount(
                        line.asset(),
                        worth.add(line.worth()).subtract(BigInteger.ONE).divide(line.worth()));
    }

    private String all(List<Amount> amounts) {
        return amounts.stream().map(part -> amount(part.asset(), part.units())).collect(Collectors.joining(" + "));
    }

    /** Prints every term of the offer, escaped for a terminal. */
    public void print(Offer offer, PrintWriter out) {
        boolean isLong = !hasBundle(offer)
                && (offer.give().size() + offer.want().size() > LINES_SHOWN
                        || offer.want().stream().anyMatch(line -> !line.weight().equals(BigInteger.ONE)));
        sentences(offer, !isLong).forEach(sentence -> out.println(DisplayText.safe(sentence)));
        if (isLong) {
            out.println("Each swap must bring at least the worth that it takes:");
            lines(offer).print(out, "  ");
        }
        out.flush();
    }

    private TextTable lines(Offer offer) {
        OfferLine unit = (offer.give().size() == 1 ? offer.give() : offer.want()).getFirst();
        var table = new TextTable();
        table.add("", "at most", "each is worth", "weight");
        offer.give().forEach(line -> table.add("give", limit(line), rate(line, unit)));
        offer.want()
                .forEach(line -> table.add(
                        "want", limit(line), rate(line, unit), line.weight().toString()));
        return table;
    }

    private String limit(OfferLine line) {
        return line.max().equals(OfferLine.UNLIMITED)
                ? "any " + symbol(line.asset())
                : amount(line.asset(), line.max());
    }

    /** A sentence for each limit, and for each rate unless a table will show those. */
    private List<String> sentences(Offer offer, boolean withRates) {
        List<String> sentences = new ArrayList<>();
        sentences.add((hasBundle(offer) ? "Give " : "Give up to ") + brief(offer) + ".");
        if (withRates) {
            sentences.add("Price: " + price(offer) + ".");
        }
        if (!hasBundle(offer)) {
            sentences.addAll(amountLimits(offer, withRates));
        }
        if (offer.minWorth().signum() > 0 && offer.minWorth().equals(offer.maxWorth())) {
            sentences.add("It fills entirely in one swap, or not at all.");
        }
        if (!offer.counterparties().isEmpty()) {
            sentences.add("Deal only with " + some(offer.counterparties(), Address::toString) + ".");
        }
        sentences.add("Its swaps may burn " + gas(offer) + ".");
        smallestSwap(offer).ifPresent(least -> sentences.add("A swap of less than " + least + " is declined as dust."));
        sentences.add("It expires at " + offer.expiry() + ", and a swap may lock funds for up to "
                + offer.maxLockup().toMinutes() + " minutes.");
        return sentences;
    }

    private List<String> amountLimits(Offer offer, boolean withWants) {
        List<String> sentences = new ArrayList<>();
        OfferLine give = offer.give().getFirst();
        OfferLine want = offer.want().getFirst();
        if (offer.give().size() + offer.want().size() == 2
                && give.max().compareTo(BigInteger.ONE) > 0
                && want.max().equals(OfferLine.UNLIMITED)
                && offer.maxWorth().equals(OfferLine.UNLIMITED)) {
            sentences.add(
                    "For all of it, receive at least " + amountWorth(give.max().multiply(give.worth()), want) + ".");
        }
        offer.want().stream()
                .filter(line -> withWants && !line.max().equals(OfferLine.UNLIMITED))
                .forEach(line -> sentences.add("Receive at most " + limit(line) + "."));
        Stream.concat(offer.give().stream(), offer.want().stream())
                .filter(line -> line.min().signum() > 0)
                .forEach(line ->
                        sentences.add("A swap moves at least " + amount(line.asset(), line.min()) + ", or none."));
        return sentences;
    }

    /** Such as "50,000,000 gas, 1,000,000 of it on swaps that are called off". */
    String gas(Offer offer) {
        GasBudget budget = GasBudget.of(offer);
        String total = GasAmountConverter.format(budget.total()) + " gas";
        return budget.waste() >= budget.total()
                ? total
                : total + ", " + GasAmountConverter.format(budget.waste()) + " of it on swaps that are called off";
    }

    /** The smallest swap that the gas budget accepts. Empty if the offer's own minimums already rule out smaller ones. */
    private Optional<String> smallestSwap(Offer offer) {
        BigInteger least = GasBudget.leastWorth(offer, GasBudget.SIMPLEST_SWAP);
        boolean hasMinimum = offer.minWorth().signum() > 0
                || Stream.of(offer.give(), offer.want())
                        .anyMatch(side ->
                                side.stream().allMatch(line -> line.min().signum() > 0 || isUnique(line)));
        List<String> amounts = offer.give().stream()
                .filter(line -> line.worth().signum() > 0 && least.compareTo(line.worth()) > 0)
                .map(line -> amount(
                        line.asset(),
                        least.subtract(BigInteger.ONE).divide(line.worth()).add(BigInteger.ONE)))
                .toList();
        return hasMinimum || amounts.isEmpty() ? Optional.empty() : Optional.of(some(amounts, amount -> amount));
    }

    private static boolean isUnique(OfferLine line) {
        return line.asset() instanceof ChainAsset asset && asset.kind() == AssetKind.ERC721;
    }

    public String amounts(Map<Asset, BigInteger> units) {
        return units.entrySet().stream()
                .map(each -> amount(each.getKey(), each.getValue()))
                .sorted()
                .collect(Collectors.joining(" and "));
    }

    private String rate(OfferLine give, OfferLine want) {
        if (want.worth().signum() == 0) {
            return "no set amount of " + symbol(want.asset());
        }
        BigDecimal rate = new BigDecimal(give.worth(), -decimals(give.asset()))
                .divide(new BigDecimal(want.worth(), -decimals(want.asset())), SHOWN);
        return rate.stripTrailingZeros().toPlainString() + " " + symbol(want.asset());
    }

    private String amount(Asset asset, BigInteger units) {
        if (!(asset instanceof ChainAsset onChain)) {
            return units + " " + asset;
        }
        return catalog.isInBaseUnits(onChain)
                ? units + " base units of " + asset
                : catalog.format(new Amount(onChain, units));
    }

    private String symbol(Asset asset) {
        return asset instanceof ChainAsset onChain ? catalog.describe(onChain).symbol() : asset.toString();
    }

    private int decimals(Asset asset) {
        return asset instanceof ChainAsset onChain ? catalog.describe(onChain).decimals() : 0;
    }

    private static <T> String some(List<T> items, Function<T, String> words) {
        return some(items, words, " or ");
    }

    private static <T> String some(List<T> items, Function<T, String> words, String joint) {
        String shown = items.stream().limit(LINES_SHOWN).map(words).collect(Collectors.joining(joint));
        return items.size() > LINES_SHOWN ? shown + joint + (items.size() - LINES_SHOWN) + " more" : shown;
    }
}
