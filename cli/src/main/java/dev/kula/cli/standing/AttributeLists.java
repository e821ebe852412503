package dev.kula.cli.standing;

import dev.kula.agent.wants.Attributes;
import dev.kula.cli.files.CsvRow;
import dev.kula.cli.files.CsvTable;
import dev.kula.cli.files.JsonDocument;
import dev.kula.cli.files.JsonValue;
import dev.kula.cli.files.TextFile;
import dev.kula.cli.prices.AssetNames;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Text;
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
final class AttributeLists {
    private static final CsvTable.Columns COLUMNS = new CsvTable.Columns(List.of("asset"), List.of(), true);
    private static final Pattern NO_VALUE = Pattern.compile("(?i)|-|n/a|nr");

    private final AssetNames names;
    private final List<String> warnings;
    private final Map<ChainAsset, Map<String, Attributes.Value>> values = new HashMap<>();
    private final Map<ChainAsset, Set<String>> tags = new HashMap<>();
    private final List<String> passedOver = new ArrayList<>();

    private AttributeLists(AssetNames names, List<String> warnings) {
        this.names = names;
        this.warnings = warnings;
    }

    static Attributes read(
            List<Path> paths, Map<String, List<String>> scales, AssetNames names, List<String> warnings) {
        var lists = new AttributeLists(names, warnings);
        paths.forEach(lists::add);
        return new Attributes(lists.values, lists.tags, scales);
    }

    private void add(Path path) {
        TextFile file = TextFile.read(path, warnings);
        if (file.text().stripLeading().startsWith("{")) {
            JsonDocument.parse(file, "tokens", token -> addToken(token, path))
                    .required("tokens")
                    .items();
        } else {
            new CsvTable(file, COLUMNS).rows(column -> !column.equals("asset")).forEach(this::addRow);
        }
        if (!passedOver.isEmpty()) {
            warnings.add(path + ": passed over " + Text.count(passedOver.size(), "asset")
                    + " that the network file and --token-list do not have, such as "
                    + Text.quoted(passedOver.getFirst()));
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
                    set(asset, column, new Attributes.Value(text, numberIn(() -> row.number(column)), row.place()));
                }
            }
        });
    }

    private void addToken(JsonValue token, Path path) {
        String address = token.required("address").name();
        if (!address.matches("0x(?!0{40})\\p{XDigit}{40}")) {
            return;
        }
        note("eip155:" + token.required("chainId").wholeNumber(1, Long.MAX_VALUE) + "/erc20:"
                        + address.toLowerCase(Locale.ROOT))
                .ifPresent(asset -> {
                    token.optional("tags").ifPresent(list -> list.items().forEach(tag -> tag(asset, tag.name())));
                    for (JsonValue field :
                            token.optional("extensions").map(JsonValue::fields).orElse(List.of())) {
                        field.scalar()
                                .ifPresent(text -> set(
                                        asset,
                                        field.key(),
                                        new Attributes.Value(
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

    /** Without what a reader overlooks: case, spacing, the width of letters, and a stop at the end. */
    static String tagOf(String text) {
        return CsvTable.key(Normalizer.normalize(text, Normalizer.Form.NFKC)).replaceFirst("[.:]$", "");
    }

    private void tag(ChainAsset asset, String tag) {
        if (!tag.isBlank()) {
            tags.computeIfAbsent(asset, first -> new HashSet<>()).add(tagOf(tag));
        }
    }

    private void set(ChainAsset asset, String attribute, Attributes.Value value) {
        if (NO_VALUE.matcher(value.text()).matches()) {
            return;
        }
        Attributes.Value earlier =
                Objects.requireNonNull(values.get(asset)).putIfAbsent(CsvTable.key(attribute), value);
        if (earlier != null && !earlier.isSameAs(value)) {
            throw new BadInputException(value.place() + ": " + attribute + " is " + Text.quoted(value.text()) + ", but "
                    + earlier.place() + " says " + Text.quoted(earlier.text()) + " of the same asset; keep one");
        }
    }

    /** Most attributes are text. A rule that needs this one as a number says so then. */
    private static @Nullable BigDecimal numberIn(Supplier<BigDecimal> cell) {
        try {
            return cell.get();
        } catch (BadInputException text) {
            return null;
        }
    }
}
