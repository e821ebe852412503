package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.kula.agent.Agent;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.coordinator.Coordinator;
import dev.kula.devnet.Devnet;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands make of a network file. */
@SuppressWarnings("try")
class NetworkFileTest {
    private static final Path EXAMPLE = KulaProcess.ROOT.resolve("examples/sepolia.network.json");

    @TempDir
    Path home;

    @Test
    void theExampleForSepoliaNamesTheCodeThatTheBuildDeploys() {
        ChainConfig sepolia =
                NetworkFile.read(EXAMPLE).chain(new ChainId(11155111)).orElseThrow();

        try (Devnet devnet = Devnet.start()) {
            assertThat(sepolia.codeHash())
                    .isEqualTo(devnet.network().chains().getFirst().codeHash());
        }
        assertThat(sepolia.rpc()).allMatch(address -> address.getHost().endsWith(".example.org"));
    }

    @Test
    void aMistypedNodeAddressIsRefusedWithoutShowingItsKey() throws IOException {
        Path file = Files.writeString(
                home.resolve("network.json"), Files.readString(EXAMPLE).replace("YOUR-KEY", "s3cr3t key"));

        assertThatThrownBy(() -> NetworkFile.read(file))
                .hasMessageContaining("rpc[1]: not a valid address")
                .hasMessageNotContaining("s3cr3t");
    }

    @Test
    void aGuessAtTheCodePageOfANetworkFileOrATokenListIsTold() throws IOException {
        Charset cyrillic = Charset.forName("windows-1251");
        try (var market = new LocalMarket(home)) {
            Path network = home.resolve("network.json");
            Files.writeString(network, Files.readString(network).replace("SHARE", "ПАЙ"), cyrillic);
            Path tokens =
                    Files.writeString(home.resolve("tokens.json"), "{\"name\": \"Рубли\", \"tokens\": []}", cyrillic);

            CommandResult run = market.run(1, "offer", "list", "--token-list", tokens.toString());

            assertThat(run.err().lines())
                    .filteredOn(line -> line.contains("read as Windows-1252"))
                    .satisfiesExactly(
                            first -> assertThat(first).startsWith("warning: " + network),
                            second -> assertThat(second).startsWith("warning: " + tokens));
        }
    }

    @Test
    void aShortReactionTimeStopsTheCoordinatorAndAnIdleAgentButNotOneWithALiveSeat() throws IOException {
        UnaryOperator<SeatEffectRunner> neverLocks = effects -> (seat, effect) -> {
            if (effect instanceof SeatEffect.Lock) {
                throw new Agent.Halt("down");
            }
            effects.run(seat, effect);
        };
        try (var market = new LocalMarket(home)) {
            try (var coordinator = Coordinator.start(market.settings());
                    var seller = market.agent(1);
                    var buyer = market.agent(2, neverLocks)) {
                market.offer(1, "100 DAI", "100 USDC");
                market.offer(2, "100 USDC", "100 DAI");
                await().atMost(KulaProcess.PATIENCE)
                        .until(() -> buyer.stopped().isDone()
                                && market.balance(1, "DAI").equals("999900"));
            }
            NetworkConfig deep = market.network.withChains(chain -> chain.withFinality(new Finality.Confirmations(12)));
            NetworkFile.write(home.resolve("network.json"), deep);

            for (CommandResult refused :
                    List.of(market.run(3, "agent"), CommandResult.kula("coordinator", "--home", home))) {
                assertThat(refused.status()).isEqualTo(1);
                assertThat(refused.err()).contains("reactionTime of 30 s is too short", "at least 51");
            }
            assertThat(CommandResult.kula("wallet", "balances", "--home", home, "--mnemonic-file", market.phrase)
                            .status())
                    .isZero();
            try (var seller = new KulaProcess(home, Map.of(), market.as(1, "agent"))) {
                seller.says("at least 51; finishing the swaps under way");
                market.devnet.advanceTo(Instant.now().plusSeconds(3600).getEpochSecond());
                await().atMost(KulaProcess.PATIENCE)
                        .until(() -> market.balance(1, "DAI").equals("1000000"));
            }
        }
    }
}
