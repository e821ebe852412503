package dev.kula.cli.match;

import dev.kula.formats.market.MarketFile;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Reason;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The result document, as mutable maps for {@code Output.printJson}. A command may add or replace any field. */
public final class MatchResultJson {
    private MatchResultJson() {}

    /** Value, bound, gap, optimal and swaps; for a wants file also trades, cost and owners. */
    public static Map<String, @Nullable Object> document(MarketFile file, Result result) {
        Market market = file.market();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("value", result.value());
        json.put("bound", result.bound());
        json.put("gap", result.bound() == null ? null : OptimalityGap.share(result.value(), result.bound()));
        json.put("optimal", result.optimal());
        if (file.format() == MarketFile.Format.WANTS) {
            MathTradeScore score = MathTradeScore.of(file, result.swaps());
            json.put("trades", score.trades());
            if (score.payments() > 0) {
                json.put("payments", score.payments());
            }
            json.put("cost", score.cost().bitLength() < Long.SIZE ? score.cost().longValue() : score.cost());
            json.put("owners", score.owners());
        }
        json.put(
                "swaps",
                result.swaps().stream()
                        .map(swap -> swap(market, swap, leg -> leg(file, leg)))
                        .toList());
        return json;
    }

    /** Leader, legs as {@code legJson} gives them, and improvements in percent. */
    public static Map<String, @Nullable Object> swap(
            Market market, Swap swap, Function<Leg, Map<String, @Nullable Object>> legJson) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("leader", swap.leader());
        json.put("legs", swap.legs().stream().map(legJson).toList());
        json.put("improvements", PriceImprovementPercents.improvements(market, swap));
        return json;
    }

    /** An object for each unfilled offer, with its id, its reason's code and the reason in words. */
    static List<Map<String, String>> unfilled(Map<String, Reason> reasons) {
        List<Map<String, String>> unfilled = new ArrayList<>();
        reasons.forEach((offer, reason) -> {
            Map<String, String> json = new LinkedHashMap<>();
            json.put("offer", offer);
            json.put("reason", reason.code());
            json.put("detail", reason.words());
            unfilled.add(json);
        });
        return unfilled;
    }

    /** From, to, asset, the amount in whole tokens and, for a cash bid, what it pays. */
    public static Map<String, @Nullable Object> leg(MarketFile file, Leg leg) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("from", leg.from());
        json.put("to", leg.to());
        json.put("asset", leg.asset());
        json.put("amount", file.market().asset(leg.asset()).tokens(leg.amount()));
        file.cashPaid(leg).ifPresent(price -> json.put("cash", price));
        return json;
    }
}
