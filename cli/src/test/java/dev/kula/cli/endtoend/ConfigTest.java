package dev.kula.cli.endtoend;

import static dev.kula.cli.endtoend.CommandResult.kula;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    static Devnet devnet;

    @TempDir
    Path folder;

    @BeforeAll
    static void startChains() {
        devnet = Devnet.start();
    }

    @AfterAll
    static void stopChains() {
        devnet.close();
    }

    private Path config(String text) throws IOException {
        return Files.writeString(folder.resolve("kula.toml"), text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    version = 1;prot = 80             | kula.toml:2: "prot" is an unknown key | did you mean "port"?
                    version = 1;;round_interval = "1s" | kula.toml:3: | did you mean "round-interval"?
                    version = 1;[limits]              | kula.toml:2: | the keys are
                    version = 1;config = "other"      | kula.toml:2: | unknown key
                    version = 1;accept-window = 10    | kula.toml:2: accept-window | not a duration
                    version = 1;accept-window = 10s   | kula.toml:2: | not TOML
                    version = 1;port = 1;port = 2     | kula.toml:3: | previously defined
                    version = 1;port = [1]            | kula.toml:2: port | one number
                    version = 1;port = 70000          | kula.toml:2: port | between 0 and 65535
                    version = 1;relayer-gas = -1      | kula.toml:2: relayer-gas | no amount of gas
                    version = 1;relayer-window = "0s" | kula.toml:2: relayer-window | relayer's window
                    version = 1;bond-share = "0%"     | kula.toml:2: bond-share | above 0
                    version = 1;bond-asset = "GOLD"   | kula.toml:2: bond-asset | no asset is called
                    version = 1;bond-asset = "eip155:31337/slip44:60" | kula.toml:2: bond-asset | no price
                    version = 2;novelty = 1           | kula.toml:1: | version = 1, not 2
                    version = 1.0                     | kula.toml:1: | no point or quotes; write version = 1
                    version = "1"                     | kula.toml:1: | no point or quotes; write version = 1
                    version = 1;host = ""             | kula.toml:2: | host is empty
                    port = 1                          | kula.toml:1: | no version
                    """)
    void aMistakeIsRefusedAtItsLine(String lines, String place, String cause) throws IOException {
        Path network = Files.writeString(folder.resolve("network.json"), Json.write(devnet.network()));

        kula("coordinator", "--home", folder, "--network", network, "--config", config(lines.replace(';', '\n')))
                .isRefused(place, cause);
    }

    @Test
    void flagsWinOverTheEnvironmentAndThatOverTheFile() throws IOException {
        Path file = Files.writeString(
                folder.resolve("kula.toml"),
                "version = 1\r\nnetwork\u00a0=\u00a0\"filed.json\"\r\n",
                StandardCharsets.UTF_16);
        Map<String, String> environment = Map.of("KULA_CONFIG", file.toString(), "KULA_NETWORK", "variable.json");

        kula("coordinator", "--config", file)
                .isRefused(folder.resolve("filed.json").toString());
        kula("coordinator", "--config", file, "--network", "flagged.json").isRefused("flagged.json");
        try (var process = new KulaProcess(folder, environment, List.of("coordinator"))) {
            assertThat(process.says("variable.json").status()).isEqualTo(2);
        }
    }

    @Test
    void aPathOnTheCommandLineOverridesTheFilesAccountAndItsPassphraseIsSoughtBesideIt() throws IOException {
        Files.writeString(folder.resolve("net.json"), Json.write(devnet.network()));
        Files.writeString(folder.resolve("phrase"), Devnet.MNEMONIC);
        Path file = config("""
                version = 1
                network = "net.json"
                mnemonic-file = "phrase"
                account = 1
                passphrase-file = "absent"
                """);

        kula("coordinator", "--home", folder, "--config", file, "--derivation-path", "m/44h/60h/1h/0/0")
                .isRefused(folder.resolve("absent") + ": no such file");
    }

    @Test
    void theFileAloneRunsACoordinatorThatStopsCleanly() throws IOException {
        Files.writeString(folder.resolve("net.json"), Json.write(devnet.network()));
        int port = KulaProcess.freePort();
        Path file = config("""
                version = 1
                network = "net.json"
                db = "book.db"
                port = %d
                round-interval = "2s"
                solver = "best"
                min-value = 0.0001
                relayer-gas = 20_000_000
                relayer-owner-gas = "unlimited"
                """.formatted(port));

        try (var process = new KulaProcess(folder, Map.of("KULA_CONFIG", file.toString()), List.of("coordinator"))) {
            process.says("ready at http://127.0.0.1:" + port).interrupt();

            assertThat(process.err()).doesNotContain("cannot stop cleanly", "Exception");
            assertThat(folder.resolve("book.db")).isNotEmptyFile();
        }
    }
}
