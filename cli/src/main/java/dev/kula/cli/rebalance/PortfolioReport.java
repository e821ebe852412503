package dev.kula.cli.rebalance;

import dev.kula.agent.portfolio.Portfolio;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.Percentage;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.network.AssetCatalog;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows a portfolio beside its targets. */
record PortfolioReport(Portfolio portfolio, AssetCatalog catalog) {
    void print(PrintWriter out) {
        var table = new TextTable();
        table.add("asset", "held", "now", "target");
        portfolio
                .allocations()
                .forEach(stake -> table.add(
                        symbolOf(stake),
                        DisplayText.rounded(held(stake)),
                        Percentage.percent(portfolio.weightOf(stake)),
                        Percentage.percent(stake.target())));
        table.print(out, "");
        out.println("The portfolio is worth " + DisplayText.rounded(portfolio.value()) + ", and is "
                + Percentage.percent(portfolio.distance()) + " from its target.");
        out.flush();
    }

    Map<String, @Nullable Object> document() {
        Map<String, @Nullable Object> document = new LinkedHashMap<>();
        document.put("value", portfolio.value().stripTrailingZeros());
        document.put("distance", rounded(portfolio.distance()));
        document.put(
                "assets", portfolio.allocations().stream().map(this::document).toList());
        return document;
    }

    private Map<String, Object> document(Portfolio.Allocation stake) {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("asset", stake.asset());
        document.put("symbol", symbolOf(stake));
        document.put("held", stake.units());
        document.put("weight", rounded(portfolio.weightOf(stake)));
        document.put("target", rounded(stake.target()));
        return document;
    }

    private String symbolOf(Portfolio.Allocation stake) {
        return catalog.describe(stake.asset()).symbol();
    }

    private BigDecimal held(Portfolio.Allocation stake) {
        return catalog.wholeTokens(new Amount(stake.asset(), stake.units()));
    }

    private static BigDecimal rounded(BigDecimal share) {
        return share.setScale(6, RoundingMode.HALF_EVEN).stripTrailingZeros();
    }
}
