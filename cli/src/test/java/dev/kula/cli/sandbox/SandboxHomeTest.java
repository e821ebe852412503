package dev.kula.cli.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.keys.DerivationPath;
import dev.kula.cli.network.HomeFolderOption;
import dev.kula.cli.wallet.DefaultWallet;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SandboxHomeTest {
    @TempDir
    Path folder;

    private Path chosen() {
        return SandboxHome.choose(HomeFolderOption.at(folder)).folder();
    }

    @Test
    void aRunningSandboxKeepsItsHomeAndAKilledOneDoesNot() throws IOException {
        var home = new SandboxHome(HomeFolderOption.at(folder));
        NetworkConfig network;
        try (Devnet devnet = Devnet.start()) {
            network = devnet.network();
            home.install(network, 1);
            assertThat(chosen()).isEqualTo(folder.resolve("sandbox"));
        }
        assertThat(chosen()).isEqualTo(folder);

        home.uninstall(Bytes32.keccak256("an earlier sandbox"));
        assertThat(folder.resolve("network.json")).exists();
        assertThat(DefaultWallet.read(folder).orElseThrow().market()).isEqualTo(network.market());
    }

    @Test
    void aUsersOwnNetworkFileIsLeftAloneEvenIfItCannotBeRead() throws IOException {
        Path file = folder.resolve("network.json");
        Files.copy(Path.of(System.getProperty("kula.root"), "examples/sepolia.network.json"), file);
        assertThat(chosen()).isEqualTo(folder.resolve("sandbox"));
        Files.writeString(file, "{");
        assertThat(chosen()).isEqualTo(folder.resolve("sandbox"));
    }

    @Test
    void aUsersOwnDefaultWalletIsLeftAlone() {
        DefaultWallet.ofPhrase(Address.ZERO, folder.resolve("phrase"), DerivationPath.ofAccount(0), null)
                .save(folder);
        assertThat(chosen()).isEqualTo(folder.resolve("sandbox"));
    }
}
