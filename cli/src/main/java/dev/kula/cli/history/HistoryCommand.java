package dev.kula.cli.history;

import dev.kula.agent.history.SwapHistory;
import dev.kula.agent.history.SwapRecord;
import dev.kula.agent.journal.Journal;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula history}. */
@Command(description = "List a wallet's swaps, with their times, amounts, prices, gas and outcomes.")
public final class HistoryCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Option(names = "--csv", description = "Print CSV, for a spreadsheet.")
    boolean csv;

    @Option(names = "--last", paramLabel = "N", description = "List only the last N swaps. Default: all.")
    int last = Integer.MAX_VALUE;

    @Override
    public void run() {
        CommandOutput output = CommandOutput.of(spec);
        if (csv && output.json()) {
            throw new BadInputException("--csv and --json are two formats; keep one");
        }
        if (last < 1) {
            throw new BadInputException("--last must be at least 1");
        }
        NetworkConfig network = walletOptions.network();
        List<SwapRecord> swaps = read(network, output);
        var formatter = new SwapRecordFormatter(network.catalog());
        if (output.json()) {
            output.printJson(
                    Map.of("swaps", swaps.stream().map(formatter::document).toList()));
        } else if (csv) {
            formatter.printCsv(swaps, output.out());
        } else if (swaps.isEmpty()) {
            output.out().println("This wallet has no swaps in this market.");
        } else {
            formatter.table(swaps).print(output.out(), "");
        }
    }

    private List<SwapRecord> read(NetworkConfig network, CommandOutput output) {
        Address owner = walletOptions.address(network);
        Path file = walletOptions.journalFile(network, owner);
        if (!Files.exists(file)) {
            output.warn("there is no journal at " + file);
            return List.of();
        }
        try (Journal journal = Journal.open(file, owner, network.market())) {
            var history =
                    new SwapHistory(owner, journal.history(), () -> NetworkOptions.connect(network), output::warn);
            return journal.history().lastSeats(last).stream()
                    .map(history::complete)
                    .toList();
        }
    }
}
