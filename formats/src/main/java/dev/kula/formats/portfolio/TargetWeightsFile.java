package dev.kula.formats.portfolio;

import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.Percentage;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A CSV of {@code asset,weight}. */
public final class TargetWeightsFile {
    private static final CsvTable.Columns COLUMNS = CsvTable.Columns.exactly(List.of("asset", "weight"));
    private static final BigDecimal ROUNDING = new BigDecimal("0.01");

    private TargetWeightsFile() {}

    /** Refuses weights that do not add up. A row is then missing or mistyped, and scaling them would hide that. */
    public static Map<ChainAsset, BigDecimal> read(Path path, AssetNameResolver names, List<String> warnings) {
        TextFile file = TextFile.read(path, warnings);
        Map<ChainAsset, BigDecimal> targets = new LinkedHashMap<>();
        List<CsvRow> rows = new CsvTable(file, COLUMNS).rows("weight"::equals);
        for (CsvRow row : rows) {
            BigDecimal weight = row.number("weight");
            if (weight.signum() < 0) {
                throw row.error("weight is " + row.text("weight") + ", but a wallet cannot hold less than none");
            }
            if (targets.put(row.read("asset", names::asset), weight) != null) {
                throw row.error(DisplayText.quoted(row.name("asset")) + " has a weight already; keep one");
            }
        }
        BigDecimal sum = targets.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        boolean hasPercentSigns =
                rows.stream().anyMatch(row -> row.text("weight").endsWith("%"));
        if (!isWhole(sum) && (hasPercentSigns || !isWhole(sum.movePointLeft(2)))) {
            throw file.error(
                    1,
                    "the weights add up to " + (hasPercentSigns ? Percentage.percent(sum) : DisplayText.rounded(sum))
                            + "; make them add up to 100%, written all as 25%, all as 0.25 or all as 25");
        }
        return targets;
    }

    private static boolean isWhole(BigDecimal sum) {
        return sum.subtract(BigDecimal.ONE).abs().compareTo(ROUNDING) <= 0;
    }
}
