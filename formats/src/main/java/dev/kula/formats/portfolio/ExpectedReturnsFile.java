package dev.kula.formats.portfolio;

import dev.kula.agent.portfolio.ReturnForecast;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A CSV with a row for each asset: {@code asset}, its expected {@code return}, and its covariance with each, under that one's name. */
public final class ExpectedReturnsFile {
    private static final CsvTable.Columns COLUMNS = new CsvTable.Columns(List.of("asset", "return"), List.of(), true);
    private static final double ROUNDING = 1e-3;
    private static final double LOOSE_ROUNDING = 0.1;

    private final Map<ChainAsset, CsvRow> rows = new HashMap<>();
    private final Map<ChainAsset, String> columns = new LinkedHashMap<>();

    private ExpectedReturnsFile() {}

    public static ReturnForecast read(Path path, AssetNameResolver names, List<String> warnings) {
        TextFile file = TextFile.read(path, warnings);
        List<CsvRow> rows = new CsvTable(file, COLUMNS).rows(column -> !column.equals("asset"));
        if (rows.isEmpty()) {
            throw file.error(1, "the file holds no row under its header");
        }
        checkPercentSigns(rows);
        var table = new ExpectedReturnsFile();
        rows.getFirst().header().readOthers(names::asset).forEach((column, asset) -> table.columns.put(asset, column));
        rows.forEach(row -> table.add(row.read("asset", names::asset), row));
        table.columns.forEach((asset, column) -> {
            if (!table.rows.containsKey(asset)) {
                throw file.error(
                        rows.getFirst().header().line(),
                        DisplayText.quoted(column) + " has a column but no row; add one");
            }
        });
        return table.outlook();
    }

    /** Beside 12%, a bare 5 is more likely 5% than 500%. */
    private static void checkPercentSigns(List<CsvRow> rows) {
        if (rows.stream().anyMatch(row -> row.text("return").endsWith("%"))) {
            for (CsvRow row : rows) {
                if (!row.text("return").endsWith("%")
                        && row.number("return").abs().compareTo(BigDecimal.ONE) >= 0) {
                    throw row.error(
                            "return is " + row.text("return") + ", but others have a percent sign; give it one too");
                }
            }
        }
    }

    private void add(ChainAsset asset, CsvRow row) {
        if (!columns.containsKey(asset)) {
            throw row.error(DisplayText.quoted(row.name("asset")) + " has a row but no column of covariances; add one");
        }
        if (rows.put(asset, row) != null) {
            throw row.error(DisplayText.quoted(row.name("asset")) + " has a row already; keep one");
        }
    }

    private ReturnForecast outlook() {
        List<ChainAsset> assets = List.copyOf(columns.keySet());
        return new ReturnForecast(
                assets,
                assets.stream()
                        .map(asset -> rowOf(asset).number("return").doubleValue())
                        .toList(),
                assets.stream()
                        .map(one -> assets.stream()
                                .map(other -> covariance(one, other))
                                .toList())
                        .toList());
    }

    /** A spreadsheet may fill in only one side of the diagonal. */
    private double covariance(ChainAsset one, ChainAsset other) {
        double stated = isBlank(one, other) ? cell(other, one) : cell(one, other);
        double mirrored = isBlank(other, one) ? stated : cell(other, one);
        if (one.equals(other) && stated < 0) {
            throw rowOf(one).error("the variance of " + DisplayText.quoted(columnOf(one)) + " is negative");
        }
        if (Math.abs(stated - mirrored) > ROUNDING * Math.abs(stated)) {
            throw rowOf(one)
                    .error("the covariance with " + DisplayText.quoted(columnOf(other))
                            + " differs from its mirror image on line "
                            + rowOf(other).line() + "; make them equal");
        }
        if (stated * stated > (1 + LOOSE_ROUNDING) * Math.abs(cell(one, one) * cell(other, other))) {
            throw rowOf(one)
                    .error("the covariance with " + DisplayText.quoted(columnOf(other))
                            + " is more than their variances allow; give covariances, not correlations");
        }
        return (stated + mirrored) / 2;
    }

    private boolean isBlank(ChainAsset row, ChainAsset column) {
        return rowOf(row).text(columnOf(column)).isEmpty();
    }

    private double cell(ChainAsset row, ChainAsset column) {
        return rowOf(row).number(columnOf(column)).doubleValue();
    }

    private CsvRow rowOf(ChainAsset asset) {
        return Objects.requireNonNull(rows.get(asset));
    }

    private String columnOf(ChainAsset asset) {
        return Objects.requireNonNull(columns.get(asset));
    }
}
