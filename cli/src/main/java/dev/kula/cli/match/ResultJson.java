package dev.kula.cli.match;

import dev.kula.cli.files.MarketFile;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The result document, as mutable maps for {@code Output.printJson}. A command may add or replace any field. */
public final class ResultJson {
    private ResultJson() {}

    /** Value, bound, gap, optimal and swaps; for a wants file also trades, cost and owners. */
    public static Map<String, @Nullable Object> document(MarketFile file, Result result) {
        Market market = file.market();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("value", result.value());
        json.put("bound", result.bound());
        json.put("gap", result.bound() == null ? null : Gap.share(result.value(), result.bound()));
        json.put("optimal", result.optimal());
        if (file.format() == MarketFile.Format.WANTS) {
            WantsScore score = WantsScore.of(market, result.swaps());
            json.put("trades", score.trades());
            json.put("cost", score.cost().bitLength() < Long.SIZE ? score.cost().longValue() : score.cost());
            json.put("owners", score.owners());
        }
        json.put(
                "swaps",
                result.swaps().stream()
                        .map(swap -> swap(swap, leg -> leg(market, leg)))
                        .toList());
        return json;
    }

    /** Leader and legs, each leg as {@code legJson} gives it. */
    public static Map<String, @Nullable Object> swap(Swap swap, Function<Leg, Map<String, @Nullable Object>> legJson) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("leader", swap.leader());
        json.put("legs", swap.legs().stream().map(legJson).toList());
        return json;
    }

    /** From, to, asset, and the amount in whole tokens. */
    public static Map<String, @Nullable Object> leg(Market market, Leg leg) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("from", leg.from());
        json.put("to", leg.to());
        json.put("asset", leg.asset());
        json.put("amount", market.asset(leg.asset()).tokens(leg.amount()));
        return json;
    }
}
