package dev.kula.cli.serve;

import dev.kula.agent.keys.PrivateFiles;
import dev.kula.cli.network.HomeOption;
import dev.kula.cli.network.NetworkFile;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Interruption;
import dev.kula.cli.terminal.Output;
import dev.kula.cli.terminal.Table;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.Options;
import dev.kula.devnet.SampleAssets;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.Listing;
import dev.kula.protocol.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula devnet}. */
@Command(description = "Start two local chains with the Htlc, sample tokens and funded test accounts.")
public final class DevnetCommand implements Callable<Integer> {
    private static final int LAST_PORT = 65_534;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    HomeOption home = new HomeOption();

    @Mixin
    BlockTimeOption blockTime = new BlockTimeOption();

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The first chain's port; the second takes the next. 0 takes free ones. Default: 8545.")
    int port = 8545;

    @Override
    public Integer call() throws IOException, ExecutionException {
        if (port < 0 || port > LAST_PORT) {
            throw new BadInputException("--port lies between 0 and " + LAST_PORT);
        }
        refuseToReplaceARealNetwork();
        try (var interruption = new Interruption();
                Devnet devnet = Devnet.start(new Options(blockTime.blockTime(), port, port == 0 ? 0 : port + 1))) {
            Network network = SampleAssets.install(devnet);
            Path phrase = home.folder().resolve("devnet.mnemonic");
            PrivateFiles.touch(phrase);
            Files.writeString(phrase, Devnet.MNEMONIC + "\n");
            NetworkFile.write(home.networkFile(), network);
            announce(network, devnet.accounts(), phrase, Output.of(spec));
            interruption.await();
        }
        return 0;
    }

    /** The file is how an agent finds its journal and its locks, so only a devnet's own is ever written over. */
    private void refuseToReplaceARealNetwork() {
        Path file = home.networkFile();
        if (Files.exists(file)
                && !NetworkFile.read(file).chains().stream()
                        .allMatch(chain -> List.of(Devnet.FIRST, Devnet.SECOND).contains(chain.id()))) {
            throw new BadInputException(
                    file + " describes other chains than a devnet's; move it, or choose another --home");
        }
    }

    private void announce(Network network, List<Address> accounts, Path phrase, Output output) {
        if (output.json()) {
            output.printJson(Map.of(
                    "networkFile",
                    home.networkFile(),
                    "mnemonicFile",
                    phrase,
                    "accounts",
                    accounts,
                    "network",
                    Json.plain(network)));
            return;
        }
        Table table = new Table();
        network.chains()
                .forEach(chain -> table.add(chain.id().toString(), chain.rpc().getFirst() + "  Htlc " + chain.htlc()));
        table.add("network file", home.networkFile().toString());
        table.add("test phrase", phrase.toString());
        table.add("assets", network.assets().stream().map(Listing::symbol).collect(Collectors.joining(", ")));
        IntStream.range(0, accounts.size())
                .forEach(n ->
                        table.add("account " + n, accounts.get(n) + "  holds ART#" + n + " and plenty of the rest"));
        table.print(output.out(), "");
        output.out().println("The devnet is ready. Ctrl-C stops it.");
    }
}
