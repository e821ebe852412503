package dev.kula.formats.wantrules;

import dev.kula.agent.wantrules.AssetAttributes;
import dev.kula.formats.BadInputException;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.json.JsonFileParser;
import dev.kula.formats.json.LocatedJsonValue;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the lists that the owner chose: CSVs with an {@code asset} column, and token lists with their tags and extensions. */
final class AssetAttributeReader {
    private static final CsvTable.Columns COLUMNS = new CsvTable.Columns(List.of("asset"), List.of(), true);
    private static final Pattern NO_VALUE = Pattern.compile("(?i)|-|n/a|nr");

    private final AssetNameResolver names;
    private final List<String> warnings;
    private final Map<ChainAsset, Map<String, AssetAttributes.Value>> values = new HashMap<>();
    private final Map<ChainAsset, Set<String>> tags = new HashMap<>();
    private final List<String> passedOver = new ArrayList<>();

    private AssetAttributeReader(AssetNameResolver names, List<String> warnings) {
        this.names = names;
        this.warnings = warnings;
    }

    static AssetAttributes read(
            List<Path> paths, Map<String, List<String>> scales, AssetNameResolver names, List<String> warnings) {
        var lists = new AssetAttributeReader(names, warnings);
        paths.forEach(lists::add);
        return new AssetAttributes(lists.values, lists.tags, scales);
    }

    private void add(Path path) {
        TextFile file = TextFile.read(path, warnings);
        if (file.text().stripLeading().startsWith("{")) {
            JsonFileParser.parse(file, "tokens", token -> addToken(token, path))
                    .required("tokens")
                    .items();
        } else {
            new CsvTable(file, COLUMNS).rows(column -> !column.equals("asset")).forEach(this::addRow);
        }
        if (!passedOver.isEmpty()) {
            warnings.add(path + ": passed over " + DisplayText.count(passedOver.size(), "asset")
                    + " that the network file and --token-list do not have, such as "
                    + DisplayText.quoted(passedOver.getFirst()));
            passedOver.clear();
        }
    }

    private void addRow(CsvRow row) {
        row.read("asset", this::note).ifPresent(asset -> {
            for (String column : row.header().others()) {
                String text = row.text(column);
                if (CsvTable.key(column).matches("tags?")) {
                    Pattern.compile("[,;|]").splitAsStream(text).forEach(tag -> tag(asset, tag));
                } else {
                    set(
                            asset,
                            column,
                            new AssetAttributes.Value(text, numberIn(() -> row.number(column)), row.place()));
                }
            }
        });
    }

    private void addToken(LocatedJsonValue token, Path path) {
        String address = token.required("address").name();
        if (!address.matches("0x(?!0{40})\\p{XDigit}{40}")) {
            return;
        }
        note("eip155:" + token.required("chainId").wholeNumber(1, Long.MAX_VALUE) + "/erc20:"
                        + address.toLowerCase(Locale.ROOT))
                .ifPresent(asset -> {
                    token.optional("tags").ifPresent(list -> list.items().forEach(tag -> tag(asset, tag.name())));
                    for (LocatedJsonValue field : token.optional("extensions")
                            .map(LocatedJsonValue::fields)
                            .orElse(List.of())) {
                        field.scalar()
                                .ifPresent(text -> set(
                                        asset,
                                        field.key(),
                                        new AssetAttributes.Value(
                                                text, numberIn(field::number), path + ":" + field.line())));
                    }
                });
    }

    private Optional<ChainAsset> note(String name) {
        Optional<ChainAsset> asset = names.find(name);
        asset.ifPresentOrElse(
                found -> values.computeIfAbsent(found, first -> new HashMap<>()), () -> passedOver.add(name));
        return asset;
    }

    /** A tag without the differences that people overlook: case, spacing, the width of letters, and a stop at the end. */
    static String tagOf(String text) {
        return CsvTable.key(Normalizer.normalize(text, Normalizer.Form.NFKC)).replaceFirst("[.:]$", "");
    }

    private void tag(ChainAsset asset, String tag) {
        if (!tag.isBlank()) {
            tags.computeIfAbsent(asset, first -> new HashSet<>()).add(tagOf(tag));
        }
    }

    private void set(ChainAsset asset, String attribute, AssetAttributes.Value value) {
        if (NO_VALUE.matcher(value.text()).matches()) {
            return;
        }
        AssetAttributes.Value earlier =
                Objects.requireNonNull(values.get(asset)).putIfAbsent(CsvTable.key(attribute), value);
        if (earlier != null && !earlier.isSameAs(value)) {
            throw new BadInputException(value.place() + ": " + attribute + " is " + DisplayText.quoted(value.text())
                    + ", but " + earlier.place() + " says " + DisplayText.quoted(earlier.text())
                    + " of the same asset; keep one");
        }
    }

    /** Null if the cell is no number. Most attributes are text, so that is an error only when a rule compares it. */
    private static @Nullable BigDecimal numberIn(Supplier<BigDecimal> cell) {
        try {
            return cell.get();
        } catch (BadInputException text) {
            return null;
        }
    }
}
