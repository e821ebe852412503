package dev.kula.cli.prices;

import dev.kula.agent.intent.Prices;
import dev.kula.cli.files.CsvRow;
import dev.kula.cli.files.CsvTable;
import dev.kula.cli.files.TextFile;
import dev.kula.cli.terminal.Text;
import dev.kula.protocol.asset.ChainAsset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A CSV of {@code asset,price,time}. Without the last column, every price dates from when the file was saved. */
public record PriceFile(Path path, AssetNames names, Duration mostAge) {
    private static final CsvTable.Columns COLUMNS =
            new CsvTable.Columns(List.of("asset", "price"), List.of("time"), false);

    /** Rows for assets that the network does not have are passed over, since a feed lists many. */
    public Prices read(Instant now, List<String> warnings) {
        TextFile file = TextFile.read(path, warnings);
        List<CsvRow> rows = new CsvTable(file, COLUMNS).rows(List.of("price")::contains);
        var times = new Times(path, rows.stream().map(row -> row.text("time")), now);
        Map<String, Prices.Quote> quotes = new HashMap<>();
        for (CsvRow row : rows) {
            Optional<String> id = row.read(
                    "asset",
                    name -> names.collection(name)
                            .map(ChainAsset::type)
                            .or(() -> names.find(name).map(ChainAsset::toString)));
            if (id.isPresent() && lacksPrice(row)) {
                warnings.add(row.place() + ": " + Text.quoted(row.name("asset")) + " has no price");
            } else if (id.isPresent()) {
                var quote = new Prices.Quote(
                        row.positive("price"), row.has("time") ? row.read("time", times::parse) : times.savedAt());
                if (quotes.put(id.get(), quote) != null) {
                    throw row.error(Text.quoted(row.name("asset")) + " has a price already; keep one");
                }
            }
        }
        return new Prices(path.toString(), quotes, names.catalog(), mostAge, now);
    }

    /** For an agent, which reads the file again at each review. */
    public Prices readNow() {
        return read(Instant.now(), new ArrayList<>());
    }

    /** Feeds write these for a price that they lack. It is an error only once it is needed. */
    private static boolean lacksPrice(CsvRow row) {
        return row.text("price").matches("(?i)[0.,]*|-|n/a|nan|null");
    }
}
