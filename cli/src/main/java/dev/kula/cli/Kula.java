package dev.kula.cli;

import dev.kula.agent.client.SharedHttpClients;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.DurationConverter;
import dev.kula.cli.terminal.FailureReporter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code kula} command. */
@Command(
        name = "kula",
        description = "Finds multi-party swaps and settles them atomically across EVM chains.",
        synopsisSubcommandLabel = "COMMAND",
        versionProvider = Kula.VersionProvider.class)
public final class Kula {
    /** Classes are named in strings, so that running one command loads none of the others' libraries. */
    private static final List<Subcommand> SUBCOMMANDS = List.of(
            // The help lists the commands in this order.
            new Subcommand("sandbox", "dev.kula.cli.sandbox.SandboxCommand"),
            new Subcommand("demo", "dev.kula.cli.demo.DemoCommand"),
            new Subcommand("match", "dev.kula.cli.match.MatchCommand"),
            new Subcommand("devnet", "dev.kula.cli.daemons.DevnetCommand"),
            new Subcommand("deploy", "dev.kula.cli.setup.DeployCommand"),
            new Subcommand("asset", "dev.kula.cli.setup.AssetCommand"),
            new Subcommand("join", "dev.kula.cli.setup.JoinCommand"),
            new Subcommand("coordinator", "dev.kula.cli.daemons.CoordinatorCommand"),
            new Subcommand("agent", "dev.kula.cli.daemons.AgentCommand"),
            new Subcommand("wallet", "dev.kula.cli.wallet.WalletCommand"),
            new Subcommand("book", "dev.kula.cli.book.BookCommand"),
            new Subcommand("quote", "dev.kula.cli.book.QuoteCommand"),
            new Subcommand("trade", "dev.kula.cli.trade.TradeCommand"),
            new Subcommand("offer", "dev.kula.cli.offer.OfferCommand"),
            new Subcommand("bond", "dev.kula.cli.bond.BondCommand"),
            new Subcommand("history", "dev.kula.cli.history.HistoryCommand"),
            new Subcommand("rebalance", "dev.kula.cli.rebalance.RebalanceCommand"),
            new Subcommand("qubo", "dev.kula.cli.qubo.QuboCommand"),
            new Subcommand("doctor", "dev.kula.cli.doctor.DoctorCommand"),
            new Subcommand("rescue", "dev.kula.cli.rescue.RescueCommand"),
            new Subcommand("watch", "dev.kula.cli.rescue.WatchCommand"),
            new Subcommand("inspect", "dev.kula.cli.inspect.InspectCommand"));

    @Option(
            names = CommandOutput.JSON_OPTION,
            scope = ScopeType.INHERIT,
            description = "Print one JSON document on one line.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Kula() {}

    public static void main(String[] args) {
        var out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        var err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        int status = run(out, err, args);
        SharedHttpClients.shutDown();
        System.exit(status);
    }

    /** Runs a command in this process and returns its exit status: 0, 1 for a failure, 2 for bad usage or input. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        try {
            return commandLine(args).setOut(out).setErr(err).execute(args);
        } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
            return FailureReporter.report(failure, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    static CommandLine commandLine(String... args) {
        CommandLine kula = new CommandLine(new Kula());
        for (Subcommand subcommand : needed(args)) {
            kula.addSubcommand(subcommand.name(), subcommand.load());
        }
        return kula.registerConverter(Duration.class, new DurationConverter())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((failure, ignored) -> FailureReporter.reportUsage(failure))
                .setExecutionExceptionHandler(
                        (failure, command, parsed) -> FailureReporter.report(failure, command.getErr()));
    }

    /** The subcommand named, or else all of them, for the help and for suggestions. */
    private static List<Subcommand> needed(String[] args) {
        String first = Arrays.stream(args)
                .filter(arg -> !arg.equals(CommandOutput.JSON_OPTION))
                .findFirst()
                .orElse("");
        List<Subcommand> named =
                SUBCOMMANDS.stream().filter(each -> each.name().equals(first)).toList();
        return named.isEmpty() ? SUBCOMMANDS : named;
    }

    private record Subcommand(String name, String className) {
        Class<?> load() {
            try {
                return Class.forName(className);
            } catch (ClassNotFoundException missing) {
                throw new IllegalStateException("this build lacks the command " + name, missing);
            }
        }
    }

    static final class VersionProvider implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Kula.class.getPackage().getImplementationVersion();
            return new String[] {"kula " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
