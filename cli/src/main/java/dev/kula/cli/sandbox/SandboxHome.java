package dev.kula.cli.sandbox;

import dev.kula.agent.keys.DerivationPath;
import dev.kula.agent.keys.Mnemonic;
import dev.kula.agent.keys.OwnerOnlyFiles;
import dev.kula.chain.ChainException;
import dev.kula.cli.network.HomeFolderOption;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.wallet.DefaultWallet;
import dev.kula.devnet.Devnet;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The home folder of a sandbox, with the network file and the default wallet that it puts there while it runs. */
record SandboxHome(HomeFolderOption home) {

    /** The user's home if nothing there would be lost, and otherwise a folder inside it. */
    static SandboxHome choose(HomeFolderOption usual) {
        Path inner = usual.folder().resolve("sandbox");
        return Stream.of(usual, HomeFolderOption.at(inner))
                .map(SandboxHome::new)
                .filter(SandboxHome::isFree)
                .findFirst()
                .orElseThrow(() -> new BadInputException("both " + usual.folder() + " and " + inner
                        + " are in use; stop the sandbox that is running, or choose another --home"));
    }

    Path folder() {
        return home.folder();
    }

    /** What a stopped devnet or a killed sandbox has left is of no use to anyone. A file that cannot be read may be. */
    private boolean isFree() {
        try {
            return DefaultWallet.read(folder())
                            .filter(wallet -> wallet.market() == null)
                            .isEmpty()
                    && network()
                            .filter(network -> !Devnet.made(network) || isRunning(network))
                            .isEmpty();
        } catch (BadInputException unreadable) {
            return false;
        }
    }

    private Optional<NetworkConfig> network() {
        return Optional.of(home.networkFile()).filter(Files::exists).map(NetworkFile::read);
    }

    private static boolean isRunning(NetworkConfig devnet) {
        try {
            var unused = NetworkOptions.connect(devnet);
            return true;
        } catch (ChainException stopped) {
            return false;
        }
    }

    /** The wallet is the default in this market alone, since anyone can spend from it. */
    void install(NetworkConfig network, int account) throws IOException {
        Path phrase = folder().resolve("devnet.mnemonic");
        OwnerOnlyFiles.touch(phrase);
        Files.writeString(phrase, Devnet.MNEMONIC + "\n");
        NetworkFile.write(home.networkFile(), network);
        DefaultWallet.ofPhrase(
                        Mnemonic.account(Devnet.MNEMONIC, account).address(),
                        phrase,
                        DerivationPath.ofAccount(account),
                        null)
                .onlyIn(network.market())
                .save(folder());
    }

    /** Removes what {@link #install} wrote, unless the user has replaced it since. */
    void uninstall(Bytes32 market) throws IOException {
        if (DefaultWallet.read(folder())
                .filter(wallet -> market.equals(wallet.market()))
                .isPresent()) {
            DefaultWallet.forget(folder());
        }
        if (network().filter(network -> network.market().equals(market)).isPresent()) {
            Files.delete(home.networkFile());
        }
    }
}
