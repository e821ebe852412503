package dev.kula.cli.setup;

import dev.kula.chain.setup.ChainSurvey;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.Finality;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;

/** The parts of a market that a user should read before agreeing to it. */
final class MarketSummary {
    private MarketSummary() {}

    static String finality(Finality finality) {
        return finality instanceof Finality.Confirmations(int count)
                ? "final after " + DisplayText.count(count, "confirmation")
                : "final when finalized";
    }

    static String fees(ChainSurvey chain) {
        return "fees up to " + DisplayText.rounded(new BigDecimal(chain.maxFeePerGas(), 9)) + " gwei; "
                + DisplayText.rounded(new BigDecimal(chain.gasReserve(), 18)) + " of its coin is kept for gas";
    }

    static String reactionTime(Duration time) {
        return (time.toSecondsPart() == 0 ? time.toMinutes() + " min" : time.toSeconds() + " s")
                + ": an agent that is away this long in mid-swap can lose funds";
    }

    static void printAssets(List<AssetListing> assets, PrintWriter out) {
        var table = new TextTable();
        table.add("symbol", "decimals", "price", "asset");
        for (AssetListing each : assets) {
            BigDecimal price = each.price();
            table.add(
                    each.symbol(),
                    Integer.toString(each.decimals()),
                    price == null ? "-" : DisplayText.rounded(price),
                    each.asset());
        }
        table.print(out, "");
    }
}
