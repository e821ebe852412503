package dev.kula.formats.market;

import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.FileLimits;
import dev.kula.formats.text.TextFile;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads a CSV market. Each row gives up to its give_amount, at the rate of its two amounts or better. */
final class CsvMarketReader {
    static final CsvTable.Columns COLUMNS =
            CsvTable.Columns.exactly(List.of("owner", "give", "give_amount", "want", "want_amount"));
    private static final int DECIMALS = 18;

    private final TextFile file;
    private final List<String> warnings;
    private final Map<String, Asset> assets = new LinkedHashMap<>();
    private final Map<String, TokenKindAndChain> placements = new LinkedHashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private final Map<String, Integer> offersByOwner = new HashMap<>();

    CsvMarketReader(TextFile file, List<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    MarketFile read() {
        List<Offer> offers = new ArrayList<>();
        for (CsvRow row : new CsvTable(file, COLUMNS).rows(column -> column.endsWith("_amount"))) {
            offers.add(offer(Integer.toString(offers.size() + 1), row));
        }
        if (offers.isEmpty()) {
            warnings.add(file.warning(1, "the file holds no row under its header"));
        }
        return new MarketFile(new Market(assets.values(), offers), MarketFile.Format.CSV, placements, warnings);
    }

    private Offer offer(String id, CsvRow row) {
        String owner = row.name("owner");
        if (offersByOwner.merge(owner, 1, Integer::sum) > FileLimits.OFFERS_AN_OWNER) {
            throw row.error("over the limit of " + FileLimits.OFFERS_AN_OWNER + " offers an owner");
        }
        String give = asset(row, "give");
        String want = asset(row, "want");
        if (give.equals(want)) {
            throw row.error("give and want are both " + DisplayText.quoted(give) + "; change one of them");
        }
        BigInteger given = amount(row, "give_amount");
        BigInteger wanted = amount(row, "want_amount");
        // Each side is worth the other's amount, which states the rate with no division.
        return Offer.of(
                id,
                owner,
                List.of(new Give(give, BigInteger.ZERO, given, worth(wanted))),
                List.of(new Want(want, BigInteger.ZERO, null, worth(given), BigDecimal.ONE, 0)));
    }

    private static BigDecimal worth(BigInteger otherAmount) {
        return new BigDecimal(otherAmount, 2 * DECIMALS).stripTrailingZeros();
    }

    private String asset(CsvRow row, String column) {
        String name = row.name(column);
        if (assets.putIfAbsent(name, new Asset(name, DECIMALS, null)) != null) {
            return name;
        }
        if (!Asset.isRelay(name)) {
            placements.put(name, TokenKindAndChain.DEFAULT);
        }
        String other = spellings.putIfAbsent(looksOf(name), name);
        if (other != null) {
            warnings.add(file.warning(
                    row.line(),
                    DisplayText.quoted(name) + " and " + DisplayText.quoted(other)
                            + " count as two assets; if they are one, spell them alike"));
        }
        return name;
    }

    /** A name without the differences that people overlook: case, the width of letters, and a stop at the end. */
    private static String looksOf(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceFirst("[.,;:]$", "");
    }

    private static BigInteger amount(CsvRow row, String column) {
        BigDecimal units = row.positive(column).scaleByPowerOfTen(DECIMALS);
        String stated = column + " is " + row.name(column);

        if (units.stripTrailingZeros().scale() > 0) {
            throw row.error(stated + ", but assets here have " + DECIMALS + " decimals; round it");
        }
        BigInteger amount = units.toBigIntegerExact();
        if (amount.bitLength() > FileLimits.AMOUNT_BITS) {
            throw row.error(stated + ", but an amount is less than 2^" + FileLimits.AMOUNT_BITS + " base units");
        }
        return amount;
    }
}
