package dev.kula.formats.wantrules;

import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.agent.wantrules.AssetAttributes;
import dev.kula.agent.wantrules.WantRule;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.prices.PriceFile;
import dev.kula.formats.text.DurationParser;
import dev.kula.formats.text.TextFile;
import dev.kula.formats.toml.TomlTableReader;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Reads a TOML file of wants by attribute. Its rules are read once, and its lists and prices again at each review. */
public final class WantRulesFile {
    private static final List<String> KEYS =
            List.of("version", "attributes", "prices", "max-price-age", "scales", "want");

    private WantRulesFile() {}

    public static List<StandingOfferIntent> read(
            Path path, NetworkConfig network, Function<ChainAsset, Set<ChainAsset>> members, List<String> warnings) {
        TomlTableReader root =
                TomlTableReader.parse(TextFile.read(path, warnings)).withKeys(KEYS);
        var names = new AssetNameResolver(network);
        List<Path> lists =
                root.texts("attributes").stream().map(path::resolveSibling).toList();
        Map<String, List<String>> scales = scales(root.table("scales"));
        Duration mostAge = root.optional("max-price-age", DurationParser::parse).orElse(Duration.ofDays(1));
        PriceFile prices = root.optional("prices", name -> new PriceFile(path.resolveSibling(name), names, mostAge))
                .orElse(null);
        var reader = new WantRuleReader(
                network, names, AssetAttributeReader.read(lists, scales, names, warnings), prices, warnings);
        Map<String, StandingOfferIntent> intents = new LinkedHashMap<>();
        for (TomlTableReader table : root.tables("want")) {
            WantRule rule = reader.read(table);
            StandingOfferIntent intent = rule.intent(
                    () -> AssetAttributeReader.read(lists, scales, names, new ArrayList<>()), members, names.catalog());
            if (intents.put(rule.name(), intent) != null) {
                throw table.error("name", "is that of an earlier rule; give each its own");
            }
        }
        if (intents.isEmpty()) {
            throw root.error("want", "is missing; begin each rule with [[want]]");
        }
        return List.copyOf(intents.values());
    }

    private static Map<String, List<String>> scales(TomlTableReader table) {
        Map<String, List<String>> scales = new HashMap<>(Map.of("rating", AssetAttributes.RATINGS));
        table.keys().forEach(attribute -> scales.put(CsvTable.key(attribute), table.texts(attribute)));
        return scales;
    }
}
