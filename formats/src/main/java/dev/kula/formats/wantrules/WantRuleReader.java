package dev.kula.formats.wantrules;

import dev.kula.agent.wantrules.AskingRate;
import dev.kula.agent.wantrules.AssetAttributes;
import dev.kula.agent.wantrules.AttributeCondition;
import dev.kula.agent.wantrules.AttributeScorer;
import dev.kula.agent.wantrules.WantRule;
import dev.kula.formats.BadInputException;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.formats.prices.PriceFile;
import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.Percentage;
import dev.kula.formats.text.SpellingSuggester;
import dev.kula.formats.toml.TomlTableReader;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads one {@code [[want]]}, and checks that the attributes which it names are in the lists. */
record WantRuleReader(
        NetworkConfig network,
        AssetNameResolver names,
        AssetAttributes attributes,
        @Nullable PriceFile prices,
        List<String> warnings) {
    private static final List<String> KEYS = List.of(
            "name", "give", "for", "slippage", "collection", "tagged", "is", "at-least", "at-most", "score", "best");

    WantRule read(TomlTableReader table) {
        table.withKeys(KEYS);
        ChainAsset collection = table.optional("collection", this::collection).orElse(null);
        List<AttributeCondition> conditions = conditions(table);
        if (collection == null && conditions.isEmpty()) {
            throw new BadInputException(table.place("name")
                    + ": the rule would take anything; add collection, tagged, is, at-least or at-most");
        }
        TomlTableReader score = table.table("score");
        return new WantRule(
                table.required("name", Function.identity()),
                table.required("give", text -> TokenAmountParser.parse(text, network)),
                rate(table),
                collection,
                conditions,
                new AttributeScorer(score.keys().stream()
                        .collect(Collectors.toMap(
                                key -> attribute(score, key),
                                key -> score.required(key, WantRuleReader::number),
                                BigDecimal::add))),
                table.optional("best", WantRuleReader::count).orElse(Integer.MAX_VALUE));
    }

    private ChainAsset collection(String name) {
        return names.collection(name)
                .orElseThrow(() -> new IllegalArgumentException("the network has no collection "
                        + DisplayText.quoted(name) + "; use its symbol, or its CAIP-19 id without a token"));
    }

    private AskingRate rate(TomlTableReader table) {
        Optional<AskingRate> fixed = table.optional("for", text -> new AskingRate.Fixed(DecimalParser.parse(text)));
        Optional<Percentage> slippage = table.optional("slippage", Percentage::parse);
        if (fixed.isPresent() == slippage.isPresent()) {
            throw table.error(
                    "give", "needs one of for, the whole tokens to get for it, and slippage, to trade at your prices");
        }
        if (fixed.isPresent()) {
            return fixed.get();
        }
        if (prices == null) {
            throw table.error("slippage", "needs prices = \"FILE\" at the top of the file");
        }
        return new AskingRate.AtPrices(prices::readNow, slippage.orElseThrow().fraction());
    }

    private List<AttributeCondition> conditions(TomlTableReader table) {
        List<AttributeCondition> conditions = new ArrayList<>();
        table.texts("tagged").forEach(tag -> conditions.add(tagged(table, tag)));
        TomlTableReader is = table.table("is");
        is.keys()
                .forEach(key -> conditions.add(new AttributeCondition.OneOf(
                        attribute(is, key),
                        is.texts(key).stream().map(text -> value(is, key, text)).toList())));
        TomlTableReader least = table.table("at-least");
        least.keys()
                .forEach(key ->
                        conditions.add(new AttributeCondition.AtLeast(attribute(least, key), level(least, key))));
        TomlTableReader most = table.table("at-most");
        most.keys()
                .forEach(key -> conditions.add(new AttributeCondition.AtMost(attribute(most, key), level(most, key))));
        return conditions;
    }

    /** An unknown tag gets only a warning, since the owner may be waiting for an asset to get it. */
    private AttributeCondition tagged(TomlTableReader table, String tag) {
        Set<String> known =
                attributes.tags().values().stream().flatMap(Set::stream).collect(Collectors.toCollection(TreeSet::new));
        if (!known.contains(AssetAttributeReader.tagOf(tag))) {
            warnings.add(table.place("tagged") + ": nothing is tagged " + DisplayText.quoted(tag) + "; "
                    + SpellingSuggester.suggest(tag, known, "the rule waits until something is"));
        }
        return new AttributeCondition.Tagged(AssetAttributeReader.tagOf(tag));
    }

    private String attribute(TomlTableReader table, String key) {
        Set<String> known = attributes.names();
        if (!known.contains(CsvTable.key(key))) {
            throw table.error(
                    key,
                    "is in none of the lists; "
                            + SpellingSuggester.suggest(
                                    key,
                                    known,
                                    known.isEmpty()
                                            ? "name them in attributes = [...]"
                                            : "they have " + String.join(", ", known)));
        }
        return CsvTable.key(key);
    }

    private BigDecimal level(TomlTableReader table, String key) {
        AssetAttributes.Value value = value(table, key, table.required(key, Function.identity()));
        try {
            return attributes.level(CsvTable.key(key), value);
        } catch (IllegalArgumentException refusal) {
            throw new BadInputException(String.valueOf(refusal.getMessage()), refusal);
        }
    }

    private static AssetAttributes.Value value(TomlTableReader table, String key, String text) {
        try {
            return new AssetAttributes.Value(text, number(text), table.place(key));
        } catch (IllegalArgumentException words) {
            return new AssetAttributes.Value(text, null, table.place(key));
        }
    }

    private static BigDecimal number(String text) {
        return DecimalParser.signed(text, DecimalParser::parse);
    }

    private static int count(String text) {
        Require.that(text.matches("[1-9][0-9]{0,8}"), "expected a whole number above 0");
        return Integer.parseInt(text);
    }
}
