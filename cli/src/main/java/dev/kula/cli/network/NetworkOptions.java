package dev.kula.cli.network;

import dev.kula.chain.Chains;
import dev.kula.chain.evm.EvmChain;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.NetworkFile;
import dev.kula.formats.network.TokenListFile;
import dev.kula.protocol.network.NetworkConfig;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that talks to chains. */
public final class NetworkOptions {
    @Spec(Spec.Target.MIXEE)
    CommandSpec command = CommandSpec.create();

    @Mixin
    HomeFolderOption home = new HomeFolderOption();

    @Option(
            names = "--network",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_NETWORK}",
            description = "The network file. Default: $KULA_NETWORK, else network.json under --home.")
    @Nullable
    Path file;

    @Option(
            names = "--coordinator",
            paramLabel = "URL",
            defaultValue = "${env:KULA_COORDINATOR}",
            description = "The coordinator. Default: $KULA_COORDINATOR, else the network file's.")
    @Nullable
    URI coordinator;

    @Option(
            names = "--token-list",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_TOKEN_LIST}",
            description = "A standard token list, for more symbols and decimals. Default: $KULA_TOKEN_LIST.")
    @Nullable
    Path tokenList;

    @Mixin
    CaCertOption caCert = new CaCertOption();

    public HomeFolderOption home() {
        return home;
    }

    public NetworkConfig read() {
        if (file == null && !Files.exists(home.networkFile())) {
            throw new BadInputException("there is no network file at " + home.networkFile()
                    + "; start kula devnet or kula sandbox, run kula join, or name one with --network");
        }
        List<String> warnings = new ArrayList<>();
        NetworkConfig stated = NetworkFile.read(file == null ? home.networkFile() : file, warnings);
        NetworkConfig listed = tokenList == null || tokenList.toString().isEmpty()
                ? stated
                : TokenListFile.addTo(stated, tokenList, warnings);
        warnings.forEach(warning -> CommandOutput.of(command).warn(warning));
        NetworkConfig network = caCert.read().map(listed::withCaCert).orElse(listed);
        URI chosen = coordinator;
        return chosen == null
                ? network
                : BadInputException.checking("--coordinator", () -> network.withCoordinator(chosen));
    }

    public static Chains connect(NetworkConfig network) {
        return new Chains(EvmChain.connectToRead(network, Clock.systemUTC()));
    }
}
