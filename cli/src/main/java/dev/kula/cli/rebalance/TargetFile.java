package dev.kula.cli.rebalance;

import dev.kula.cli.files.CsvRow;
import dev.kula.cli.files.CsvTable;
import dev.kula.cli.files.TextFile;
import dev.kula.cli.prices.AssetNames;
import dev.kula.cli.prices.Share;
import dev.kula.cli.terminal.Text;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A CSV of {@code asset,weight}. */
final class TargetFile {
    private static final CsvTable.Columns COLUMNS = CsvTable.Columns.exactly(List.of("asset", "weight"));
    private static final BigDecimal ROUNDING = new BigDecimal("0.01");

    private TargetFile() {}

    /** Weights that do not add up mean that a row is missing or mistyped, which scaling them would hide. */
    static Map<ChainAsset, BigDecimal> read(Path path, AssetNames names, List<String> warnings) {
        TextFile file = TextFile.read(path, warnings);
        Map<ChainAsset, BigDecimal> targets = new LinkedHashMap<>();
        List<CsvRow> rows = new CsvTable(file, COLUMNS).rows("weight"::equals);
        for (CsvRow row : rows) {
            BigDecimal weight = row.number("weight");
            if (weight.signum() < 0) {
                throw row.error("weight is " + row.text("weight") + ", but a wallet cannot hold less than none");
            }
            if (targets.put(row.read("asset", names::asset), weight) != null) {
                throw row.error(Text.quoted(row.name("asset")) + " has a weight already; keep one");
            }
        }
        BigDecimal sum = targets.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        boolean hasPercentSigns =
                rows.stream().anyMatch(row -> row.text("weight").endsWith("%"));
        if (!isWhole(sum) && (hasPercentSigns || !isWhole(sum.movePointLeft(2)))) {
            throw file.error(
                    1,
                    "the weights add up to " + (hasPercentSigns ? Share.percent(sum) : Text.rounded(sum))
                            + "; make them add up to 100%, written all as 25%, all as 0.25 or all as 25");
        }
        return targets;
    }

    private static boolean isWhole(BigDecimal sum) {
        return sum.subtract(BigDecimal.ONE).abs().compareTo(ROUNDING) <= 0;
    }
}
