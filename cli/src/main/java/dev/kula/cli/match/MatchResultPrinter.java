package dev.kula.cli.match;

import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Reason;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Prints a result for people: each swap's legs, the totals, and the gap to the bound. */
final class MatchResultPrinter {
    private final MarketFile file;
    private final Market market;
    private final boolean wants;

    MatchResultPrinter(MarketFile file) {
        this.file = file;
        this.market = file.market();
        this.wants = file.format() == MarketFile.Format.WANTS;
    }

    void print(Result result, Map<String, Reason> unfilled, PrintWriter flushing) {
        // One write to the system for each line would take longer than some searches.
        PrintWriter out = new PrintWriter(flushing, false);
        List<Swap> swaps = result.swaps();
        for (int index = 0; index < swaps.size(); index++) {
            Swap swap = swaps.get(index);
            String legs = DisplayText.count(swap.lockedLegs().size(), "leg");
            out.println("Swap " + (index + 1) + ": " + legs + ", led by " + DisplayText.safe(party(swap.leader())));
            TextTable table = new TextTable();
            swap.lockedLegs().forEach(leg -> table.add(party(leg.from()), "gives", goods(leg), "to", party(leg.to())));
            table.print(out, "  ");
            printImprovements(swap, out);
            out.println();
        }
        printUnfilled(unfilled, swaps, out);
        out.println(totals(result));
        BigDecimal bound = result.bound();
        if (bound != null) {
            out.println((result.optimal() ? "Optimal: " : "Not proven optimal: ")
                    + OptimalityGap.words(result.value(), bound) + ".");
        }
        out.flush();
    }

    private void printImprovements(Swap swap, PrintWriter out) {
        StringJoiner parties = new StringJoiner(", ");
        PriceImprovementPercents.improvements(market, swap).forEach((offer, percent) -> {
            if (percent.signum() > 0) {
                parties.add(DisplayText.safe(party(offer)) + " " + percent.toPlainString() + "%");
            }
        });
        if (parties.length() > 0) {
            out.println("  Price improvement: " + parties);
        }
    }

    private void printUnfilled(Map<String, Reason> unfilled, List<Swap> swaps, PrintWriter out) {
        if (unfilled.isEmpty()) {
            return;
        }
        Set<String> traded = new HashSet<>();
        swaps.forEach(swap -> swap.legs().forEach(leg -> traded.add(leg.from())));
        TextTable table = new TextTable();
        unfilled.forEach((offer, reason) -> table.add(
                wants ? offer : party(offer),
                reason.code(),
                (traded.contains(offer) ? "Partly filled. " : "") + reason.words()));
        out.println("Unfilled:");
        table.print(out, "  ");
        out.println();
    }

    private String totals(Result result) {
        String offers = wants
                ? DisplayText.count(
                        file.placements().keySet().stream()
                                .filter(asset -> !file.isCashBid(asset))
                                .count(),
                        "item")
                : DisplayText.count(market.offers().size(), "offer");
        if (result.swaps().isEmpty()) {
            return "No swap found among " + offers + ".";
        }
        String swaps = DisplayText.count(result.swaps().size(), "swap");
        if (wants) {
            MathTradeScore score = MathTradeScore.of(file, result.swaps());
            String payments =
                    score.payments() == 0 ? "" : ", with " + DisplayText.count(score.payments(), "cash payment");
            return score.trades() + " of " + offers + " traded in " + swaps + payments + "; cost " + score.cost() + "; "
                    + DisplayText.count(score.owners(), "owner") + " trading.";
        }
        return swaps + " among " + offers + "; value " + DisplayText.rounded(result.value()) + ".";
    }

    /** Names an offer's owner. The offer's id is left out for a wants file, where it is the item that the line shows. */
    private String party(String offerId) {
        Offer offer = market.offer(offerId);
        return wants || offer.id().equals(offer.owner()) ? offer.owner() : offer.owner() + " (" + offer.id() + ")";
    }

    private String goods(Leg leg) {
        return wants
                ? file.cashPaid(leg).map(price -> "$" + price.toPlainString()).orElse(leg.asset())
                : market.asset(leg.asset()).tokens(leg.amount()).toPlainString() + " " + leg.asset();
    }
}
