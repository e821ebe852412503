package dev.kula.cli.daemons;

import dev.kula.agent.keys.OwnerOnlyFiles;
import dev.kula.cli.demo.BlockTimeOption;
import dev.kula.cli.demo.DevnetMarketInstaller;
import dev.kula.cli.network.HomeFolderOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.cli.terminal.TextTable;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.SampleAssets;
import dev.kula.formats.BadInputException;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
    HomeFolderOption home = new HomeFolderOption();

    @Mixin
    BlockTimeOption blockTime = new BlockTimeOption();

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The first chain's port; the second takes the next. 0 takes free ones. Default: 8545.")
    int port = 8545;

    @Option(
            names = "--market",
            paramLabel = "FILE",
            description =
                    "Deploy a market file's assets instead of the samples. Accounts from 1 on get its owners' holdings.")
    @Nullable
    Path marketFile;

    @Option(names = "--joint", description = "Also deploy the JointHtlc, so that swaps use joint locks.")
    boolean joint;

    @Override
    public Integer call() throws IOException, ExecutionException {
        if (port < 0 || port > LAST_PORT) {
            throw new BadInputException("--port lies between 0 and " + LAST_PORT);
        }
        refuseToReplaceARealNetwork(home.networkFile());
        if (joint) {
            refuseToReplaceARealNetwork(fileWithoutJoint());
        }
        DevnetMarketInstaller market =
                marketFile == null ? null : new DevnetMarketInstaller(MarketFile.read(marketFile));
        try (var interruption = new GracefulShutdown();
                Devnet devnet =
                        Devnet.start(new DevnetOptions(blockTime.blockTime(), port, port == 0 ? 0 : port + 1, joint))) {
            NetworkConfig network = market == null ? SampleAssets.install(devnet) : market.install(devnet);
            Path phrase = home.folder().resolve("devnet.mnemonic");
            OwnerOnlyFiles.touch(phrase);
            Files.writeString(phrase, Devnet.MNEMONIC + "\n");
            if (joint) {
                NetworkFile.write(fileWithoutJoint(), network.withChains(chain -> chain.withJoint(null)));
            }
            NetworkFile.write(home.networkFile(), network);
            announce(network, devnet.accounts(), n -> describe(n, market), phrase, CommandOutput.of(spec));
            interruption.await();
        }
        return 0;
    }

    /** Releases from before joint locks refuse a network file that names them. */
    private Path fileWithoutJoint() {
        return home.folder().resolve("network-no-joint.json");
    }

    /** An agent needs the network file to find its journal and its locks, so only a devnet's file is ever overwritten. */
    private static void refuseToReplaceARealNetwork(Path file) {
        if (Files.exists(file) && !Devnet.made(NetworkFile.read(file))) {
            throw new BadInputException(
                    file + " describes other chains or contracts than a devnet's; move it, or choose another --home");
        }
    }

    private static String describe(int account, @Nullable DevnetMarketInstaller market) {
        if (market == null) {
            return "holds ART#" + account + " and plenty of the rest";
        }
        return account >= 1 && account <= market.owners().size()
                ? "is " + market.owners().get(account - 1)
                : "";
    }

    private void announce(
            NetworkConfig network,
            List<Address> accounts,
            IntFunction<String> about,
            Path phrase,
            CommandOutput output) {
        if (output.json()) {
            Map<String, Object> document = new LinkedHashMap<>(Map.of(
                    "networkFile",
                    home.networkFile(),
                    "mnemonicFile",
                    phrase,
                    "accounts",
                    accounts,
                    "network",
                    Json.plain(network)));
            if (joint) {
                document.put("networkFileWithoutJoint", fileWithoutJoint());
            }
            output.printJson(document);
            return;
        }
        TextTable table = new TextTable();
        network.chains()
                .forEach(chain -> table.add(
                        chain.id().toString(),
                        chain.rpc().getFirst() + "  Htlc " + chain.htlc()
                                + network.jointContract(chain.id())
                                        .map(address -> "  JointHtlc " + address)
                                        .orElse("")));
        table.add("network file", home.networkFile().toString());
        if (joint) {
            table.add("for older agents", fileWithoutJoint() + "  the same market, without joint locks");
        }
        table.add("test phrase", phrase.toString());
        table.add("assets", network.assets().stream().map(AssetListing::symbol).collect(Collectors.joining(", ")));
        IntStream.range(0, accounts.size())
                .forEach(n -> table.add("account " + n, accounts.get(n) + "  " + about.apply(n)));
        table.print(output.out(), "");
        output.out().println("The devnet is ready. Ctrl-C stops it.");
    }
}
