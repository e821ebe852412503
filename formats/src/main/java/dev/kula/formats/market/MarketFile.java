package dev.kula.formats.market;

import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.text.TextFile;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Result;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A market as a file states it. Reading one needs only this module, the matching library, jackson-core and FastCSV.
 *
 * {@snippet :
 * MarketFile file = MarketFile.read(Path.of("wants.txt"));
 * Result result = file.withSoundBound(Matching.match(file.market(), Options.DEFAULT));
 * }
 */
public final class MarketFile {
    /** A quick test that spares nearly every wants file the search for a CSV header. */
    private static final Pattern MENTIONS_AMOUNT = Pattern.compile("(?is).{0,4096}?amount");

    /** The kinds of file that hold a market. */
    public enum Format {
        JSON,
        WANTS,
        CSV
    }

    private final Market market;
    private final Format format;
    private final Map<String, TokenKindAndChain> placements;
    private final List<String> warnings;
    private final CashAskingPrices cashPrices;
    private final @Nullable BigDecimal boundBeforeNarrowing;

    /** For a market that was built in code. */
    public MarketFile(Market market, Format format, Map<String, TokenKindAndChain> placements, List<String> warnings) {
        this(market, format, placements, warnings, new CashAskingPrices(), null);
    }

    MarketFile(
            Market market,
            Format format,
            Map<String, TokenKindAndChain> placements,
            List<String> warnings,
            CashAskingPrices cashPrices,
            @Nullable BigDecimal boundBeforeNarrowing) {
        this.market = market;
        this.format = format;
        this.placements = Collections.unmodifiableMap(placements);
        this.warnings = List.copyOf(warnings);
        this.cashPrices = cashPrices;
        this.boundBeforeNarrowing = boundBeforeNarrowing;
    }

    /**
     * Reads a JSON market, a CSV market or a wants file, whichever it is.
     *
     * @throws BadInputException if the file cannot be read or is malformed; the message names the file and the line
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

    public Market market() {
        return market;
    }

    public Format format() {
        return format;
    }

    /** The token standard and chain of each asset, for the demo. Relays exist on no chain and have no entry. */
    public Map<String, TokenKindAndChain> placements() {
        return placements;
    }

    /** What was skipped or assumed, each with its file and line. */
    public List<String> warnings() {
        return warnings;
    }

    /** Whether the asset stands for a cash bid in a wants file. */
    public boolean isCashBid(String asset) {
        return cashPrices.isBid(asset);
    }

    /** What the bidder pays, if the leg moves a cash bid: the price that the receiver asked. */
    public Optional<BigDecimal> cashPaid(Leg leg) {
        return cashPrices.find(leg.to(), leg.asset());
    }

    /**
     * Restates a result's bound so that it holds for the file. To follow a wants file's LIMIT or NONTRADE-COST the reader
     * may leave wants out of the market, and a bound for that market would then claim too much.
     */
    public Result withSoundBound(Result result) {
        BigDecimal bound = boundBeforeNarrowing;
        return bound == null || result.bound() == null
                ? result
                : new Result(result.value(), bound, result.value().compareTo(bound) >= 0, result.swaps());
    }
}
