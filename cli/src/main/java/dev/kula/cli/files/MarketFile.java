package dev.kula.cli.files;

import dev.kula.cli.terminal.BadInputException;
import dev.kula.matching.Market;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A market as a file states it.
 *
 * @param placements where the demo puts each asset; relays exist on no chain and have no entry
 * @param warnings what was skipped or assumed, each with its file and line
 */
public record MarketFile(Market market, Format format, Map<String, Placement> placements, List<String> warnings) {
    /** The kinds of file that hold a market. */
    public enum Format {
        JSON,
        WANTS
    }

    /**
     * Reads a market file or a wants file, whichever it is.
     *
     * @throws BadInputException if the file cannot be read or is malformed
     */
    public static MarketFile read(Path path) {
        List<String> warnings = new ArrayList<>();
        TextFile file = TextFile.read(path, warnings);
        String name = path.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".csv")) {
            throw file.error(1, "a CSV file is neither a market file nor a wants file; see docs/market-file.md");
        }
        boolean json = name.endsWith(".json") || file.text().stripLeading().startsWith("{");
        return json ? new JsonMarketReader(file, warnings).read() : new WantsReader(file, warnings).read();
    }
}
