package dev.kula.bench;

import dev.kula.bench.comparison.MatchBenchmarkCommand;
import dev.kula.bench.load.LoadCommand;
import dev.kula.bench.plot.PlotCommand;
import dev.kula.bench.qubo.QuboBenchmarkCommand;
import dev.kula.bench.simulation.SimulateCommand;
import dev.kula.cli.terminal.DurationConverter;
import dev.kula.cli.terminal.FailureReporter;
import java.time.Duration;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code bench/run} command. */
@Command(
        name = "bench/run",
        description = "Measures Kula beside its peers.",
        subcommands = {
            MatchBenchmarkCommand.class,
            PlotCommand.class,
            SimulateCommand.class,
            LoadCommand.class,
            QuboBenchmarkCommand.class
        })
public final class Bench {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Bench() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Bench())
                .registerConverter(Duration.class, new DurationConverter())
                .setParameterExceptionHandler((failure, ignored) -> FailureReporter.reportUsage(failure))
                .setExecutionExceptionHandler(
                        (failure, command, parsed) -> FailureReporter.report(failure, command.getErr()));
    }
}
