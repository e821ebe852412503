package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.cli.wallet.DefaultWallet;
import dev.kula.devnet.Devnet;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("guides")
class SandboxTest {
    @TempDir
    Path user;

    private KulaProcess kula(String... arguments) {
        return KulaBuildUnderTest.TODAY.start(user, List.of(arguments));
    }

    private static List<String> openOffers(NetworkConfig network, int account) {
        return new CoordinatorClient(network)
                .offersOf(LocalMarket.account(account).address()).stream()
                        .filter(offer -> offer.path("state").asText().equals("open"))
                        .map(offer -> offer.path("id").asText())
                        .toList();
    }

    @Test
    void thePrintedTradeSettlesARingOfThreeAndTheTradersStay() {
        Path home = user.resolve(".kula");
        try (KulaProcess sandbox = kula("sandbox", "--port", "0").says("Ctrl-C stops it")) {
            NetworkConfig network = NetworkFile.read(home.resolve("network.json"));
            Matcher printed = Pattern.compile("kula trade --give \"(.+)\" --want \"(.+)\"\n")
                    .matcher(sandbox.out());
            assertThat(printed.find()).as(sandbox.out()).isTrue();
            assertThat(sandbox.out()).contains(network.coordinator().toString());
            List<String> before = openOffers(network, 6);

            try (KulaProcess trade = kula("trade", "--give", printed.group(1), "--want", printed.group(2))) {
                assertThat(trade.succeeds().out()).contains("settled", "2982.015 USDC");
            }

            var coordinator = new CoordinatorClient(network);
            await().atMost(KulaProcess.PATIENCE).untilAsserted(() -> {
                assertThat(CommandResult.each(Json.tree(coordinator.swaps()), "state"))
                        .containsExactly("settled");
                assertThat(openOffers(network, 6)).hasSize(1).isNotEqualTo(before);
                assertThat(openOffers(network, 7)).hasSize(2);
            });
            assertThat(coordinator.swaps().getFirst().at("/proposal/legs").findValuesAsText("asset"))
                    .map(asset -> ChainAsset.parse(asset).chain())
                    .containsExactlyInAnyOrder(Devnet.FIRST, Devnet.FIRST, Devnet.SECOND);

            List<ProcessHandle> nodes = sandbox.descendants();
            sandbox.interrupt();
            assertThat(sandbox.err()).doesNotContain("WARN", "ERROR");
            await().until(() -> !nodes.isEmpty() && nodes.stream().noneMatch(ProcessHandle::isAlive));
            assertThat(home.resolve("network.json")).doesNotExist();
            assertThat(DefaultWallet.read(home)).isEmpty();
        }
    }
}
