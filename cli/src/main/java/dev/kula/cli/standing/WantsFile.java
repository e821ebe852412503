package dev.kula.cli.standing;

import dev.kula.agent.intent.Intent;
import dev.kula.agent.wants.Attributes;
import dev.kula.agent.wants.Rule;
import dev.kula.cli.files.CsvTable;
import dev.kula.cli.files.TextFile;
import dev.kula.cli.files.TomlFields;
import dev.kula.cli.prices.AssetNames;
import dev.kula.cli.prices.PriceFile;
import dev.kula.cli.terminal.DurationConverter;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.Network;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** A TOML file of rules, with the lists and prices that they go by. The rules are read once, and the rest at each review. */
final class WantsFile {
    private static final List<String> KEYS =
            List.of("version", "attributes", "prices", "max-price-age", "scales", "want");

    private WantsFile() {}

    static List<Intent> read(
            Path path, Network network, Function<ChainAsset, Set<ChainAsset>> members, List<String> warnings) {
        TomlFields root = TomlFields.parse(TextFile.read(path, warnings)).withKeys(KEYS);
        var names = new AssetNames(network);
        List<Path> lists =
                root.texts("attributes").stream().map(path::resolveSibling).toList();
        Map<String, List<String>> scales = scales(root.table("scales"));
        Duration mostAge =
                root.optional("max-price-age", new DurationConverter()::convert).orElse(Duration.ofDays(1));
        PriceFile prices = root.optional("prices", name -> new PriceFile(path.resolveSibling(name), names, mostAge))
                .orElse(null);
        var reader =
                new RuleReader(network, names, AttributeLists.read(lists, scales, names, warnings), prices, warnings);
        Map<String, Intent> intents = new LinkedHashMap<>();
        for (TomlFields table : root.tables("want")) {
            Rule rule = reader.read(table);
            Intent intent = rule.intent(
                    () -> AttributeLists.read(lists, scales, names, new ArrayList<>()), members, names.catalog());
            if (intents.put(rule.name(), intent) != null) {
                throw table.error("name", "is that of an earlier rule; give each its own");
            }
        }
        if (intents.isEmpty()) {
            throw root.error("want", "is missing; begin each rule with [[want]]");
        }
        return List.copyOf(intents.values());
    }

    private static Map<String, List<String>> scales(TomlFields table) {
        Map<String, List<String>> scales = new HashMap<>(Map.of("rating", Attributes.RATINGS));
        table.keys().forEach(attribute -> scales.put(CsvTable.key(attribute), table.texts(attribute)));
        return scales;
    }
}
