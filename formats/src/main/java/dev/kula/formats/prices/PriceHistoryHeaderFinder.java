package dev.kula.formats.prices;

import dev.kula.formats.csv.CsvLine;
import dev.kula.formats.text.TextFile;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds where a price history's rows begin. Its header may have up to three lines, as yfinance writes it, or none. */
final class PriceHistoryHeaderFinder {
    private static final Pattern NUMBER = Pattern.compile("[-+$]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?");

    /** A line of units under the names has cells such as $ and -, which name nothing. */
    private static final Pattern NO_WORD = Pattern.compile("[-\\p{Sc}]?");

    /** The header's lines, of which there may be none, and the first row of data. */
    record TableTop(List<CsvLine> header, CsvLine firstRow) {
        int line() {
            return header.isEmpty() ? firstRow.line() : header.getFirst().line();
        }

        int width() {
            return header.stream()
                    .mapToInt(line -> line.cells().size())
                    .max()
                    .orElse(firstRow.cells().size());
        }

        /** What the header's lines say of one column, from the top. */
        List<String> wordsAt(int place) {
            return header.stream()
                    .map(line -> line.cell(place))
                    .filter(word -> !NO_WORD.matcher(word).matches())
                    .distinct()
                    .toList();
        }
    }

    private PriceHistoryHeaderFinder() {}

    static TableTop find(TextFile file) {
        if (file.text().stripLeading().matches("(?s)[{\\[]\\s*[\"{\\[].*")) {
            throw file.error(1, "this is JSON; export the history as CSV");
        }
        List<List<CsvLine>> splits = CsvLine.SEPARATORS.stream()
                .map(separator -> CsvLine.splitTop(file, separator).stream()
                        .filter(line -> !line.filledCells().isEmpty())
                        .toList())
                .toList();
        return widest(splits, PriceHistoryHeaderFinder::aroundNamedTime)
                .or(() -> widest(splits, PriceHistoryHeaderFinder::aboveFirstTime))
                .orElseThrow(
                        () -> file.error(
                                1,
                                "found no header with rows of prices under it; start with a line such as date,ETH,BTC or date,close"));
    }

    private static Optional<TableTop> widest(
            List<List<CsvLine>> splits, Function<List<CsvLine>, Optional<TableTop>> finder) {
        return splits.stream()
                .flatMap(lines -> finder.apply(lines).stream())
                .max(Comparator.comparingInt(TableTop::width));
    }

    /** A title such as "Date,2026-01-31" names a time too, but has data in it or is narrower than the rows. */
    private static Optional<TableTop> aroundNamedTime(List<CsvLine> lines) {
        for (int at = 0; at < lines.size(); at++) {
            CsvLine line = lines.get(at);
            if (line.cells().size() < 2
                    || isData(line)
                    || line.cells().stream().noneMatch(PriceHistoryColumnNames::isTime)) {
                continue;
            }
            int end = at + 1;
            while (end < lines.size() && !isData(lines.get(end))) {
                end++;
            }
            int start = line.filledCells().size() == 1 ? startOfHeaderAbove(lines, at) : at;
            if (end < lines.size()
                    && end - start <= 3
                    && namesColumns(lines.get(start))
                    && !namesTimeAgain(lines.subList(at + 1, end))) {
                return Optional.of(new TableTop(lines.subList(start, end), lines.get(end)));
            }
        }
        return Optional.empty();
    }

    private static boolean namesTimeAgain(List<CsvLine> lines) {
        return lines.stream()
                .anyMatch(line -> line.filledCells().size() > 1
                        && line.cells().stream().anyMatch(PriceHistoryColumnNames::isTime));
    }

    /** With no name for it, the time must be the first column. */
    private static Optional<TableTop> aboveFirstTime(List<CsvLine> lines) {
        return IntStream.range(0, lines.size())
                .filter(at -> lines.get(at).cells().size() > 1
                        && TimeColumnParser.looksLikeTime(lines.get(at).cell(0)))
                .mapToObj(at -> new TableTop(lines.subList(startOfHeaderAbove(lines, at), at), lines.get(at)))
                .findFirst();
    }

    private static int startOfHeaderAbove(List<CsvLine> lines, int below) {
        int start = below;
        while (start > Math.max(0, below - 2) && namesColumns(lines.get(start - 1))) {
            start--;
        }
        return start;
    }

    private static boolean namesColumns(CsvLine line) {
        return !isData(line) && line.cells().stream().skip(1).anyMatch(cell -> !cell.isEmpty());
    }

    private static boolean isData(CsvLine line) {
        return line.cells().stream()
                .anyMatch(cell -> NUMBER.matcher(cell).matches() || TimeColumnParser.looksLikeTime(cell));
    }
}
