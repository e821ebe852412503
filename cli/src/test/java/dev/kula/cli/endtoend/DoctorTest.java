package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.coordinator.Coordinator;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.testnodes.FreeTierNodeProfile;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProxy;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoctorTest {
    private static LocalMarket market;
    private static Coordinator coordinator;
    private static LocalNode node;
    private static ChainConfig first;

    @TempDir
    Path folder;

    @BeforeAll
    static void start(@TempDir Path home) throws IOException {
        market = new LocalMarket(home);
        node = market.devnet.node(Devnet.FIRST);
        node.call("anvil_mine", 140);
        first = market.network.chains().getFirst();
        coordinator = Coordinator.start(market.settings());
    }

    @AfterAll
    static void stop() {
        coordinator.close();
        market.close();
    }

    private CommandResult doctor(NetworkConfig network, Object... options) {
        Path file = folder.resolve("network.json");
        NetworkFile.write(file, network);
        return CommandResult.kula(Stream.concat(Stream.of("doctor", "--json", "--network", file), Stream.of(options))
                .toArray());
    }

    /** Every check that did not pass. */
    private static List<String> troubles(CommandResult run, int status) {
        assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
        JsonNode report = Json.read(run.out(), JsonNode.class);
        assertThat(report.path("ok").asBoolean()).isEqualTo(status == 0);
        return CommandResult.each(report.path("checks"), "status", "check", "detail", "mend").stream()
                .filter(line -> !line.startsWith("ok "))
                .toList();
    }

    private static NetworkConfig through(URI... nodes) {
        return market.network.only(first.withRpc(List.of(nodes)));
    }

    @Test
    void aSoundSetUpPassesEveryCheck() {
        CommandResult run = CommandResult.kula("doctor", "--home", market.home, "--mnemonic-file", market.phrase);

        assertThat(run.status()).as(run.out()).isZero();
        assertThat(run.out())
                .contains("eip155:31338 at 127.0.0.1:", "it holds 10000 ETH on eip155:31337")
                .endsWith("22 passed, 0 warned, 0 failed.\n");
    }

    @Test
    void everyNodeIsTriedAndNoPasswordShown() {
        try (var hosted = new NodeProxy(node.rpc(), FreeTierNodeProfile.withoutRateLimit())) {
            CommandResult run = doctor(through(
                    URI.create("http://127.0.0.1:" + KulaProcess.freePort()),
                    market.devnet.node(Devnet.SECOND).rpc(),
                    hosted.rpc("me", "mistyped"),
                    hosted.rpc("me", FreeTierNodeProfile.PASSWORD)));

            assertThat(troubles(run, 1))
                    .satisfiesExactly(
                            down -> assertThat(down).startsWith("failed node it does not answer start the node"),
                            other -> assertThat(other).startsWith("failed node").contains("serves chain 31338"),
                            locked -> assertThat(locked).startsWith("failed node it refuses the key or password"),
                            narrow -> assertThat(narrow).startsWith("warning logs a query may span 10 blocks"));
            assertThat(run.out() + run.err()).doesNotContain("mistyped", FreeTierNodeProfile.PASSWORD);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            codeHash     | "0x0000000000000000000000000000000000000000000000000000000000000001" | failed contract | correct htlc
            market       | "0x0000000000000000000000000000000000000000000000000000000000000001" | failed market   | network file
            finality     | "12"     | failed finality | at least 51 raise reactionTime
            deployedAt   | 99999    | failed history  | set deployedAt
            maxFeePerGas | "1"      | failed fees     | raise maxFeePerGas
            """)
    void aWrongFieldIsNamed(String field, String value, String finding, String mend) {
        String edited =
                Json.write(through(node.rpc())).replaceFirst('"' + field + "\":[^,}]+", '"' + field + "\":" + value);

        assertThat(troubles(doctor(Json.read(edited, NetworkConfig.class)), 1))
                .singleElement()
                .asString()
                .startsWith(finding)
                .contains(mend);
    }

    @Test
    void prunedLogsAndAFinalBlockWithoutStateGetWarnings() {
        var geth = new GethNodeProfile();
        geth.pruneHistoryBefore(50);
        try (var proxy = new NodeProxy(node.rpc(), geth)) {
            assertThat(troubles(doctor(through(proxy.rpc())), 0))
                    .singleElement()
                    .asString()
                    .startsWith("warning history");

            geth.stallFinalityAt(first.deployedAt());
            NetworkConfig stalled = through(proxy.rpc())
                    .withChains(chain -> chain.withFinality(new Finality.Finalized()))
                    .withReactionTime(Duration.ofDays(1));
            assertThat(troubles(doctor(stalled), 0).getFirst())
                    .startsWith("warning finality")
                    .contains("keeps the state of more blocks");
        }
    }

    @Test
    void aWalletWithNoGasAKeyThatDoesNotOpenAndAnAbsentCoordinatorFail() throws IOException {
        assertThat(troubles(doctor(market.network, "--mnemonic-file", market.phrase, "--account", 77), 1))
                .hasSize(2)
                .allMatch(line -> line.startsWith("failed gas it holds 0 ETH"));

        Path garbled = Files.writeString(folder.resolve("phrase"), "not a phrase");
        NetworkConfig deserted =
                market.network.withCoordinator(URI.create("http://127.0.0.1:" + KulaProcess.freePort()));
        assertThat(troubles(doctor(deserted, "--mnemonic-file", garbled), 1))
                .satisfiesExactly(
                        key -> assertThat(key).startsWith("failed key"),
                        health -> assertThat(health).startsWith("failed health no coordinator answers"));
    }
}
