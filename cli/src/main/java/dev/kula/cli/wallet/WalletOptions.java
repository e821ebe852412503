package dev.kula.cli.wallet;

import dev.kula.cli.network.NetworkOptions;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that uses a wallet's journal. */
public final class WalletOptions {
    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    KeyOptions key = new KeyOptions();

    @Option(
            names = "--journal",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_JOURNAL}",
            description =
                    "The wallet's journal. Default: $KULA_JOURNAL, else one for this wallet and market under --home.")
    @Nullable
    Path journal;

    /** Reads the network alone, for a command that may finish without needing a key. */
    public NetworkConfig network() {
        return network.read();
    }

    public WalletContext open() {
        return open(network());
    }

    public WalletContext open(NetworkConfig read) {
        Signer signer = key.signer(network.home().folder(), read);
        return new WalletContext(read, signer, journalFile(read, signer.address()));
    }

    /** The wallet's address, for a command that only reads, and so need not ask for the default wallet's password. */
    public Address address(NetworkConfig read) {
        return key.address(network.home().folder(), read);
    }

    public Path journalFile(NetworkConfig read, Address owner) {
        return journal != null ? journal : network.home().folderOf(read).resolve(owner + ".journal");
    }
}
