package dev.kula.cli.daemons;

import dev.kula.agent.keys.OwnerOnlyFiles;
import dev.kula.cli.match.MatchOptions;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GasAmountConverter;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.cli.wallet.KeyOptions;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.CoordinatorSettings;
import dev.kula.coordinator.api.TlsIdentity;
import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.coordinator.limits.TrustedProxies;
import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula coordinator}. */
@Command(description = "Run the coordinator. With a key it also relays claims and refunds, at that key's expense.")
public final class CoordinatorCommand implements Callable<Integer> {
    private static final int HTTPS_PORT = 443;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    NetworkOptions networkOptions = new NetworkOptions();

    @Mixin
    KeyOptions relayer = new KeyOptions();

    @Mixin
    MatchOptions matching = new MatchOptions();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_CONFIG}",
            description = "A TOML file with these flags as its keys. Default: $KULA_CONFIG.")
    @Nullable
    Path config;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen. Default: 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "0 takes a free one. Default: that of the network file's coordinator.")
    @Nullable
    Integer port;

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "Serve TLS with this PEM certificate chain.")
    @Nullable
    Path tlsCert;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's PEM key.")
    @Nullable
    Path tlsKey;

    @Option(
            names = "--trusted-proxy",
            paramLabel = "ADDRESS",
            split = ",",
            description = "Limit the clients of this proxy by its X-Forwarded-For header. An IP address or a range.")
    List<String> proxies = new ArrayList<>();

    @Option(
            names = "--prune-after",
            paramLabel = "TIME",
            description = "Delete offers that have been closed this long. Default: never.")
    @Nullable
    Duration pruneAfter;

    @Option(
            names = "--db",
            paramLabel = "FILE|URL",
            defaultValue = "${env:KULA_DB}",
            converter = DatabaseAddressConverter.class,
            description = "A SQLite file, or postgresql://USER@HOST:PORT/DATABASE, which coordinators can share."
                    + " Default: $KULA_DB, else a file for this market under --home.")
    @Nullable
    DatabaseAddress database;

    @Option(names = "--round-interval", paramLabel = "TIME", description = "The time between rounds. Default: 1s.")
    Duration roundInterval = Duration.ofSeconds(1);

    @Option(
            names = "--accept-window",
            paramLabel = "TIME",
            description = "How long seats have to accept. Default: 10s.")
    Duration acceptWindow = Duration.ofSeconds(10);

    @Option(
            names = "--lock-window",
            paramLabel = "TIME",
            description = "How long they then have until every lock is final. Default: two reaction times.")
    @Nullable
    Duration lockWindow;

    @Option(
            names = "--address-rate",
            paramLabel = "N",
            description = "Requests a second from one network address. Default: 500.")
    int addressRate = ClientLimits.DEFAULT.addressRate();

    @Option(
            names = "--owner-rate",
            paramLabel = "N",
            description = "Offers and cancellations a second by one owner. Default: 100.")
    int ownerRate = ClientLimits.DEFAULT.ownerRate();

    @Option(
            names = "--max-connections",
            paramLabel = "N",
            description = "Open at once, a quarter of them from one address. Default: 2048.")
    int connections = ClientLimits.DEFAULT.connections();

    @Option(
            names = "--client-timeout",
            paramLabel = "TIME",
            description = "How long a client has to send a request, read an answer or say hello. Default: 30s.")
    Duration patience = ClientLimits.DEFAULT.patience();

    @Option(
            names = "--book-lines",
            paramLabel = "N",
            description = "The most lines in open offers. Default: about 400 for each MiB of heap.")
    int bookLines = ClientLimits.DEFAULT.bookLines();

    @Option(
            names = "--relayer-gas",
            paramLabel = "GAS",
            converter = GasAmountConverter.class,
            description =
                    "The most that the relayer spends on a chain in a window, or unlimited. Default: 100,000,000.")
    long relayerGas = RelayerBudget.DEFAULT.total();

    @Option(
            names = "--relayer-owner-gas",
            paramLabel = "GAS",
            converter = GasAmountConverter.class,
            description = "The most of that for one owner. Default: 2,000,000.")
    long relayerOwnerGas = RelayerBudget.DEFAULT.eachOwner();

    @Option(
            names = "--relayer-window",
            paramLabel = "TIME",
            description = "How long spent gas counts against those two. Default: 1d.")
    Duration relayerWindow = RelayerBudget.DEFAULT.window();

    @Mixin
    BondOptions bond = new BondOptions();

    @Override
    public Integer call() throws IOException, ExecutionException {
        DaemonLogging.tellProgress();
        CommandOutput output = CommandOutput.of(spec);
        NetworkConfig network = configure(output);
        CoordinatorSettings settings =
                settings(network, relayer.find().orElse(null)).withTls(tls());
        if (settings.database() instanceof DatabaseAddress.File(Path file)) {
            OwnerOnlyFiles.touch(file);
        }
        try (var interruption = new GracefulShutdown();
                Coordinator coordinator = Coordinator.start(settings)) {
            if (output.json()) {
                output.printJson(Map.of(
                        "coordinator",
                        coordinator.address(),
                        "database",
                        settings.database().toString()));
            } else {
                output.out().println("The coordinator is ready at " + coordinator.address() + ". Ctrl-C stops it.");
            }
            if (settings.relayer() == null) {
                output.warn("with no key there is no relayer, so agents pay for their own claims and refunds");
            }
            if (settings.bond() == null && bond.isTuned()) {
                output.warn("no bond is required, since the bond's other settings need --bond-asset");
            }
            if (settings.tls() != null && !"https".equals(network.coordinator().getScheme())) {
                output.warn("it serves TLS, but the network file names " + network.coordinator()
                        + "; clients need the https:// address");
            }
            interruption.await();
        }
        return 0;
    }

    /** Fills in what the configuration file says, which may include where the network file is. */
    private NetworkConfig configure(CommandOutput output) {
        if (config == null || config.toString().isEmpty()) {
            return networkOptions.read();
        }
        List<String> warnings = new ArrayList<>();
        TomlConfigFile<CoordinatorCommand> file = TomlConfigFile.read(config, CoordinatorCommand::new, warnings);
        warnings.forEach(output::warn);
        file.fill(spec, System.getenv());
        NetworkConfig network = networkOptions.read();
        file.check(alone -> alone.settings(network, null));
        return network;
    }

    private @Nullable TlsIdentity tls() {
        if (tlsCert == null && tlsKey == null) {
            return null;
        }
        if (tlsCert == null || tlsKey == null) {
            throw new BadInputException("TLS needs both --tls-cert and --tls-key");
        }
        String certificates = TextFile.read(tlsCert, new ArrayList<>()).text();
        String key = TextFile.read(tlsKey, new ArrayList<>()).text();
        return BadInputException.checking(
                "cannot serve TLS with " + tlsCert + " and " + tlsKey, () -> new TlsIdentity(certificates, key));
    }

    private CoordinatorSettings settings(NetworkConfig network, @Nullable Signer key) {
        int usual = tlsCert != null ? HTTPS_PORT : NetworkConfig.LOCAL_COORDINATOR.getPort();
        int listed = network.coordinator().getPort() < 0
                ? usual
                : network.coordinator().getPort();
        DatabaseAddress address = database != null
                ? database
                : new DatabaseAddress.File(
                        networkOptions.home().folderOf(network).resolve("coordinator.db"));
        return BadInputException.checking(
                "the coordinator cannot start",
                () -> CoordinatorSettings.of(network, address)
                        .withHost(host)
                        .withPort(port != null ? port : listed)
                        .withProxies(new TrustedProxies(proxies))
                        .withPruneAfter(pruneAfter)
                        .withBond(bond.requirement(network))
                        .withRelayer(key)
                        .withRelayerBudget(new RelayerBudget(relayerGas, relayerOwnerGas, relayerWindow))
                        .withLimits(new ClientLimits(addressRate, ownerRate, connections, patience, bookLines))
                        .withMatching(matching.options())
                        .withRoundInterval(roundInterval)
                        .withAcceptWindow(acceptWindow)
                        .withLockWindow(
                                lockWindow != null
                                        ? lockWindow
                                        : network.reactionTime().multipliedBy(2)));
    }
}
