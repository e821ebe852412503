package dev.kula.cli.standing;

import dev.kula.agent.wants.Attributes;
import dev.kula.agent.wants.Condition;
import dev.kula.agent.wants.Rate;
import dev.kula.agent.wants.Rule;
import dev.kula.agent.wants.Score;
import dev.kula.cli.files.CsvTable;
import dev.kula.cli.files.Decimals;
import dev.kula.cli.files.Spelling;
import dev.kula.cli.files.TomlFields;
import dev.kula.cli.offer.TypedAmount;
import dev.kula.cli.prices.AssetNames;
import dev.kula.cli.prices.PriceFile;
import dev.kula.cli.prices.Share;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Text;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.Network;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads one {@code [[want]]}, and holds the attributes that it names against the lists as they are at the start. */
record RuleReader(
        Network network,
        AssetNames names,
        Attributes attributes,
        @Nullable PriceFile prices,
        List<String> warnings) {
    private static final List<String> KEYS = List.of(
            "name", "give", "for", "slippage", "collection", "tagged", "is", "at-least", "at-most", "score", "best");

    Rule read(TomlFields table) {
        table.withKeys(KEYS);
        ChainAsset collection = table.optional("collection", this::collection).orElse(null);
        List<Condition> conditions = conditions(table);
        if (collection == null && conditions.isEmpty()) {
            throw new BadInputException(table.place("name")
                    + ": the rule would take anything; add collection, tagged, is, at-least or at-most");
        }
        TomlFields score = table.table("score");
        return new Rule(
                table.required("name", Function.identity()),
                table.required("give", text -> TypedAmount.parse(text, network)),
                rate(table),
                collection,
                conditions,
                new Score(score.keys().stream()
                        .collect(Collectors.toMap(
                                key -> attribute(score, key),
                                key -> score.required(key, RuleReader::number),
                                BigDecimal::add))),
                table.optional("best", RuleReader::count).orElse(Integer.MAX_VALUE));
    }

    private ChainAsset collection(String name) {
        return names.collection(name)
                .orElseThrow(() -> new IllegalArgumentException("the network has no collection " + Text.quoted(name)
                        + "; use its symbol, or its CAIP-19 id without a token"));
    }

    private Rate rate(TomlFields table) {
        Optional<Rate> fixed = table.optional("for", text -> new Rate.Fixed(Decimals.parse(text)));
        Optional<Share> slippage = table.optional("slippage", Share::parse);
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
        return new Rate.AtPrices(prices::readNow, slippage.orElseThrow().fraction());
    }

    private List<Condition> conditions(TomlFields table) {
        List<Condition> conditions = new ArrayList<>();
        table.texts("tagged").forEach(tag -> conditions.add(tagged(table, tag)));
        TomlFields is = table.table("is");
        is.keys()
                .forEach(key -> conditions.add(new Condition.OneOf(
                        attribute(is, key),
                        is.texts(key).stream().map(text -> value(is, key, text)).toList())));
        TomlFields least = table.table("at-least");
        least.keys().forEach(key -> conditions.add(new Condition.AtLeast(attribute(least, key), level(least, key))));
        TomlFields most = table.table("at-most");
        most.keys().forEach(key -> conditions.add(new Condition.AtMost(attribute(most, key), level(most, key))));
        return conditions;
    }

    /** A tag that nothing has yet may be one that the owner is waiting for. */
    private Condition tagged(TomlFields table, String tag) {
        Set<String> known =
                attributes.tags().values().stream().flatMap(Set::stream).collect(Collectors.toCollection(TreeSet::new));
        if (!known.contains(AttributeLists.tagOf(tag))) {
            warnings.add(table.place("tagged") + ": nothing is tagged " + Text.quoted(tag) + "; "
                    + Spelling.suggest(tag, known, "the rule waits until something is"));
        }
        return new Condition.Tagged(AttributeLists.tagOf(tag));
    }

    private String attribute(TomlFields table, String key) {
        Set<String> known = attributes.names();
        if (!known.contains(CsvTable.key(key))) {
            throw table.error(
                    key,
                    "is in none of the lists; "
                            + Spelling.suggest(
                                    key,
                                    known,
                                    known.isEmpty()
                                            ? "name them in attributes = [...]"
                                            : "they have " + String.join(", ", known)));
        }
        return CsvTable.key(key);
    }

    private BigDecimal level(TomlFields table, String key) {
        Attributes.Value value = value(table, key, table.required(key, Function.identity()));
        try {
            return attributes.level(CsvTable.key(key), value);
        } catch (IllegalArgumentException refusal) {
            throw new BadInputException(String.valueOf(refusal.getMessage()), refusal);
        }
    }

    private static Attributes.Value value(TomlFields table, String key, String text) {
        try {
            return new Attributes.Value(text, number(text), table.place(key));
        } catch (IllegalArgumentException words) {
            return new Attributes.Value(text, null, table.place(key));
        }
    }

    private static BigDecimal number(String text) {
        return Decimals.signed(text, Decimals::parse);
    }

    private static int count(String text) {
        Require.that(text.matches("[1-9][0-9]{0,8}"), "expected a whole number above 0");
        return Integer.parseInt(text);
    }
}
