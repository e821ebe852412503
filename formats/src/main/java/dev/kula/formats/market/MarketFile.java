package dev.kula.formats.market;

import dev.kula.formats.BadInputException;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.text.TextFile;
import dev.kula.matching.Market;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A market as a file states it.
 *
 * @param placements where the demo puts each asset; relays exist on no chain and have no entry
 * @param warnings what was skipped or assumed, each with its file and line
 */
public record MarketFile(Market market, Format format, Map<String, TokenPlacement> placements, List<String> warnings) {
    /** Spares nearly every wants file the search for a header. */
    private static final Pattern MENTIONS_AMOUNT = Pattern.compile("(?is).{0,4096}?amount");

    /** The kinds of file that hold a market. */
    public enum Format {
        JSON,
        WANTS,
        CSV
    }

    /**
     * Reads a market file, a wants file or a CSV market, whichever it is.
     *
     * @throws BadInputException if the file cannot be read or is malformed
     */
    public static MarketFile read(Path path) {
        List<String> warnings = new ArrayList<>();
        TextFile file = TextFile.read(path, warnings);
        String name = path.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".json") || file.text().stripLeading().startsWith("{")) {
            return new JsonMarketReader(file, warnings).read();
        }
        boolean table = name.endsWith(".csv")
                || name.endsWith(".tsv")
                || (MENTIONS_AMOUNT.matcher(file.text()).lookingAt()
                        && new CsvTable(file, CsvMarketReader.COLUMNS).isPresent());
        return table ? new CsvMarketReader(file, warnings).read() : new WantListMarketReader(file, warnings).read();
    }
}
