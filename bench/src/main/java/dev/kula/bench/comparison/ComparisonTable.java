package dev.kula.bench.comparison;

import dev.kula.bench.comparison.BenchmarkOutcome.Failed;
import dev.kula.bench.comparison.BenchmarkOutcome.Finished;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Options;
import java.text.NumberFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The outcomes on one market under one cap, as rows of a Markdown table. Ratios are to {@code best}. */
record ComparisonTable(String market, int cap, Map<BenchmarkedSolver, BenchmarkOutcome> outcomes) {
    private static final List<String> COLUMNS =
            List.of("market", "cap", "solver", "value", "share", "ms", "solve call, ms", "ms to 99%", "peak MiB");
    private static final double NEARLY = 0.99;

    static List<String> header() {
        return List.of(row(COLUMNS), row(Collections.nCopies(COLUMNS.size(), "---")));
    }

    List<String> rows() {
        double top = outcomes.values().stream()
                .mapToDouble(outcome ->
                        outcome instanceof Finished finished ? finished.answer().value() : 0)
                .max()
                .orElse(0);
        List<String> rows = new ArrayList<>();
        outcomes.forEach((solver, outcome) -> {
            List<String> cells = new ArrayList<>(
                    List.of(market, cap == Options.NO_CAP ? "none" : String.valueOf(cap), solver.toString()));
            cells.addAll(
                    switch (outcome) {
                        case Failed failed -> List.of(failed.reason(), "", "", "", "", "");
                        case Finished finished -> figures(solver, finished, top);
                    });
            rows.add(row(cells));
        });
        return rows;
    }

    private List<String> figures(BenchmarkedSolver solver, Finished run, double top) {
        double value = run.answer().value();
        Function<Finished, Optional<Double>> toNearly =
                each -> each.timeToReach(NEARLY * top).map(ComparisonTable::millis);
        return List.of(
                NumberFormat.getInstance(Locale.ROOT).format(value) + (run.optimal() ? " (proven)" : ""),
                top == 0 ? "" : String.format(Locale.ROOT, "%.1f%%", Math.floor(1000 * value / top) / 10),
                compared(solver, run, each -> Optional.of(millis(each.answer().time())))
                        .orElseThrow(),
                Optional.ofNullable(run.solveCall())
                        .map(time -> rounded(millis(time)))
                        .orElse(""),
                cap == Options.NO_CAP ? "" : compared(solver, run, toNearly).orElse("not reached"),
                compared(
                                solver,
                                run,
                                each -> Optional.ofNullable(each.peakBytes()).map(bytes -> bytes / 0x1p20))
                        .orElse(""));
    }

    private Optional<String> compared(
            BenchmarkedSolver solver, Finished run, Function<Finished, Optional<Double>> measure) {
        Optional<Double> base =
                solver != BenchmarkedSolver.BEST && outcomes.get(BenchmarkedSolver.BEST) instanceof Finished best
                        ? measure.apply(best)
                        : Optional.empty();
        return measure.apply(run)
                .map(figure -> rounded(figure)
                        + base.map(own -> String.format(
                                        Locale.ROOT, figure < 10 * own ? " (%.2fx)" : " (%.0fx)", figure / own))
                                .orElse(""));
    }

    private static double millis(Duration time) {
        return time.toNanos() / 1e6;
    }

    private static String rounded(double figure) {
        return String.format(Locale.ROOT, figure < 10 ? "%.1f" : "%,.0f", figure);
    }

    private static String row(List<String> cells) {
        return "| "
                + String.join(
                        " | ",
                        cells.stream()
                                .map(cell -> DisplayText.safe(cell).replace("|", "\\|"))
                                .toList()) + " |";
    }
}
