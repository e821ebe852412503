package dev.kula.formats.prices;

import dev.kula.agent.standing.PriceQuotes;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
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
public record PriceFile(Path path, AssetNameResolver names, Duration mostAge) {
    private static final CsvTable.Columns COLUMNS =
            new CsvTable.Columns(List.of("asset", "price"), List.of("time"), false);

    /** Rows for assets that the network does not have are passed over, since a feed lists many. */
    public PriceQuotes read(Instant now, List<String> warnings) {
        TextFile file = TextFile.read(path, warnings);
        List<CsvRow> rows = new CsvTable(file, COLUMNS).rows(List.of("price")::contains);
        var times = new TimeColumnParser(path, rows.stream().map(row -> row.text("time")), now);
        Map<String, PriceQuotes.Quote> quotes = new HashMap<>();
        for (CsvRow row : rows) {
            Optional<String> id = row.read(
                    "asset",
                    name -> names.collection(name)
                            .map(ChainAsset::type)
                            .or(() -> names.find(name).map(ChainAsset::toString)));
            if (id.isPresent() && lacksPrice(row)) {
                warnings.add(row.place() + ": " + DisplayText.quoted(row.name("asset")) + " has no price");
            } else if (id.isPresent()) {
                var quote = new PriceQuotes.Quote(
                        row.positive("price"), row.has("time") ? row.read("time", times::parse) : times.savedAt());
                if (quotes.put(id.get(), quote) != null) {
                    throw row.error(DisplayText.quoted(row.name("asset")) + " has a price already; keep one");
                }
            }
        }
        return new PriceQuotes(path.toString(), quotes, names.catalog(), mostAge, now);
    }

    /** Reads the file with no warnings. An agent calls this at each review of its offers. */
    public PriceQuotes readNow() {
        return read(Instant.now(), new ArrayList<>());
    }

    /** Feeds write these for a price that they lack. A missing price is an error only when something needs it. */
    private static boolean lacksPrice(CsvRow row) {
        return row.text("price").matches("(?i)[0.,]*|-|n/a|nan|null");
    }
}
