package dev.kula.bench.comparison;

import dev.kula.bench.markets.MarketSource;
import dev.kula.formats.BadInputException;
import dev.kula.matching.Options;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bench/run match}. */
@Command(
        name = "match",
        showDefaultValues = true,
        description = "Print value, time and peak memory of Kula and its peers on one-for-one markets.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields
public final class MatchBenchmarkCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "MARKET", description = MarketSource.HELP)
    List<String> markets = List.of("items:1000", "linked:1000", "open:1000");

    @Option(names = "--caps", split = ",", paramLabel = "K", description = "Caps on legs; 0 for no cap.")
    List<Integer> caps = List.of(Options.NO_CAP, 4);

    @Option(
            names = "--solvers",
            split = ",",
            paramLabel = "NAME",
            description =
                    "The solvers that are compared, where the cap suits it. Only by name: glop, whose value is a bound.")
    List<BenchmarkedSolver> solvers = Stream.of(BenchmarkedSolver.values())
            .filter(each -> each != BenchmarkedSolver.GLOP)
            .toList();

    @Option(
            names = "--time-limit",
            defaultValue = "2s",
            paramLabel = "TIME",
            description = "Kula's longest search under a cap.")
    Duration timeLimit;

    @Option(
            names = "--peer-limit",
            defaultValue = "10s",
            paramLabel = "TIME",
            description = "CP-SAT's limit, model building included.")
    Duration peerLimit;

    @Option(
            names = "--repeat-for",
            defaultValue = "1s",
            paramLabel = "TIME",
            description = "How long to repeat a run that ends by itself. The fastest counts.")
    Duration repeatFor;

    @Option(
            names = "--timeout",
            defaultValue = "60s",
            paramLabel = "TIME",
            description = "When to stop a solver's process.")
    Duration timeout;

    @Option(names = "--heap", paramLabel = "SIZE", description = "Each solver's Java heap.")
    String heap = "1g";

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<MarketSource> sources = markets.stream().map(MarketSource::new).toList();
        if (caps.stream().anyMatch(cap -> cap != Options.NO_CAP && cap < 2) || timeLimit.isZero()) {
            throw new BadInputException("a cap is 2 or more, or 0 for none, and a time limit is above zero");
        }
        PrintWriter out = spec.commandLine().getOut();
        ComparisonTable.header().forEach(out::println);
        for (MarketSource source : sources) {
            for (int cap : caps) {
                new ComparisonTable(source.name(), cap, compare(source, cap))
                        .rows()
                        .forEach(out::println);
            }
        }
        return ExitCode.OK;
    }

    private Map<BenchmarkedSolver, BenchmarkOutcome> compare(MarketSource source, int cap)
            throws IOException, InterruptedException {
        Map<BenchmarkedSolver, BenchmarkOutcome> outcomes = new EnumMap<>(BenchmarkedSolver.class);
        for (BenchmarkedSolver solver : solvers) {
            if (solver.takes(cap)) {
                Duration limit = solver == BenchmarkedSolver.BEST ? timeLimit : peerLimit;
                outcomes.put(
                        solver,
                        ForkedJvmRunner.run(new BenchmarkRun(solver, source, cap, limit, repeatFor), heap, timeout));
            }
        }
        return outcomes;
    }
}
