package dev.kula.cli.sandbox;

import dev.kula.agent.keys.Mnemonic;
import dev.kula.cli.demo.BlockTimeOption;
import dev.kula.cli.network.HomeFolderOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.cli.terminal.TextTable;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula sandbox}. */
@Command(description = "Start a market to try: two local chains, a coordinator, sample traders and a funded wallet.")
public final class SandboxCommand implements Callable<Integer> {
    private static final int LAST_PORT = 65_535;
    private static final List<String> OVERRIDING_VARIABLES =
            List.of("KULA_NETWORK", "KULA_COORDINATOR", "KULA_KEYSTORE", "KULA_MNEMONIC_FILE", "KULA_JOURNAL");

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    HomeFolderOption home = new HomeFolderOption();

    @Mixin
    BlockTimeOption blockTime = new BlockTimeOption();

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The coordinator's and explorer's port. 0 takes a free one. Default: 7420.")
    int port = NetworkConfig.LOCAL_COORDINATOR.getPort();

    @Option(names = "--no-joint", description = "Give every leg a lock of its own, with no joint locks.")
    boolean noJoint;

    @Override
    public Integer call() throws IOException, ExecutionException {
        if (port < 0 || port > LAST_PORT) {
            throw new BadInputException("--port lies between 0 and " + LAST_PORT);
        }
        CommandOutput output = CommandOutput.of(spec);
        DevnetOptions chains =
                DevnetOptions.DEFAULT.withBlockTime(blockTime.blockTime()).withJointLocks(!noJoint);
        SandboxHome chosen = SandboxHome.choose(home);
        output.err().println("Starting two chains, a coordinator and " + SampleTrader.ALL.size() + " traders.");
        try (var interruption = new GracefulShutdown();
                var sandbox = new Sandbox()) {
            announce(sandbox.start(chosen, chains, port), chosen.folder(), output);
            interruption.awaitOr(sandbox.failure());
        } catch (InterruptedException whileStarting) {
            output.err().println("Stopped.");
        }
        return 0;
    }

    private void announce(NetworkConfig network, Path folder, CommandOutput output) {
        if (!folder.equals(home.folder())) {
            output.warn(
                    home.folder()
                            + " has a network file or a default wallet, which stay as they are; give each command the --home below");
        }
        OVERRIDING_VARIABLES.stream()
                .filter(name -> !System.getenv().getOrDefault(name, "").isEmpty())
                .forEach(name -> output.warn("$" + name + " wins over the sandbox's own; unset it where you trade"));
        Address wallet = Mnemonic.account(Devnet.MNEMONIC, Sandbox.USER_ACCOUNT).address();
        String trade = command("trade --give \"1 ETH\" --want \"2950 USDC\"", folder);
        if (output.json()) {
            output.printJson(Map.of(
                    "home",
                    folder,
                    "explorer",
                    network.coordinator(),
                    "wallet",
                    wallet,
                    "try",
                    trade,
                    "network",
                    Json.plain(network)));
            return;
        }
        var table = new TextTable();
        for (SampleTrader trader : SampleTrader.ALL) {
            table.add(
                    trader.role(),
                    "offers "
                            + trader.sales().stream()
                                    .map(SampleTrader.Sale::describe)
                                    .collect(Collectors.joining(", and ")));
        }
        table.add("your wallet", wallet + " holds ETH, ETH2, USDC, DAI, SHARE and ART#" + Sandbox.USER_ACCOUNT);
        table.add("explorer", network.coordinator().toString());
        PrintWriter out = output.out();
        out.println();
        table.print(out, "  ");
        out.println();
        out.println("Nobody here pays USDC for ETH, but a ring of three can. In another terminal, try:");
        out.println();
        out.println("  " + DisplayText.safe(trade));
        out.println();
        out.println("The sandbox is ready. Ctrl-C stops it, and its chains are not kept.");
    }

    /** A command as it must be typed in another terminal, which may lack this one's variables. */
    private static String command(String arguments, Path folder) {
        Path checkout = Path.of(System.getProperty("kula.root", "/"));
        boolean isInCheckout =
                checkout.equals(Path.of("").toAbsolutePath()) && Files.isRegularFile(checkout.resolve("kula"));
        String where = folder.toAbsolutePath().toString();
        String quoted = where.matches("[\\w./-]+") ? where : "'" + where.replace("'", "'\\''") + "'";
        return (isInCheckout ? "./kula " : "kula ")
                + arguments
                + (folder.equals(HomeFolderOption.usualFolder()) ? "" : " --home " + quoted);
    }
}
