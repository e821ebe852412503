package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.devnet.Devnet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator and a trader, each with a home of their own, and no file written by hand. */
@Tag("guides")
class OpenJoinAndTradeTest {
    @TempDir
    Path operator;

    @TempDir
    Path trader;

    private static List<String> line(Path home, Object... arguments) {
        return Stream.concat(Stream.of(arguments), Stream.of("--home", home))
                .map(Object::toString)
                .toList();
    }

    private static JsonNode run(Path home, Object... arguments) {
        return CommandResult.kula(Stream.concat(line(home, arguments).stream(), Stream.of("--json"))
                        .toArray())
                .json();
    }

    private static KulaProcess start(Path home, Object... arguments) {
        return KulaBuildUnderTest.TODAY.start(home, line(home, arguments));
    }

    @Test
    void aMarketOnTwoBareNodesIsOpenedJoinedAndTradedInOverTls() throws Exception {
        try (BareNode first = BareNode.start(31337);
                BareNode second = BareNode.start(31338)) {
            String token = second.erc20("USDC", 6, 2);
            Path phrase = Files.writeString(operator.resolve("phrase"), Devnet.MNEMONIC);
            var tls = PrivateCertificate.create(operator, "market", "ec");
            String address = "https://127.0.0.1:" + KulaProcess.freePort();

            run(operator, "wallet", "use", "--mnemonic-file", phrase, "--account", 1);
            run(
                    operator,
                    "deploy",
                    "--rpc",
                    first.rpc(),
                    "--rpc",
                    second.rpc(),
                    "--coordinator",
                    address,
                    "--ca-cert",
                    tls.certificate(),
                    "-y");
            run(operator, "asset", "add", token, "-y");
            try (KulaProcess coordinator = start(
                                    operator,
                                    "coordinator",
                                    "--tls-cert",
                                    tls.certificate(),
                                    "--tls-key",
                                    tls.key(),
                                    "--mnemonic-file",
                                    phrase)
                            .says("ready at " + address);
                    KulaProcess seller = start(operator, "trade", "--give", "0.25 ETH", "--want", "750 USDC")
                            .says("Posted offer")) {
                run(
                        trader,
                        "join",
                        address,
                        "--rpc",
                        first.rpc(),
                        "--rpc",
                        second.rpc(),
                        "--ca-cert",
                        tls.certificate(),
                        "-y");
                run(trader, "wallet", "use", "--mnemonic-file", phrase, "--account", 2);
                try (KulaProcess agent = start(trader, "agent")) {
                    String book =
                            CommandResult.kula(line(trader, "book").toArray()).out();
                    Matcher id = Pattern.compile("0x[0-9a-f]{64}").matcher(seller.err() + seller.out());
                    assertThat(id.find()).isTrue();
                    String shortId = id.group().substring(0, 10);
                    assertThat(book).contains("3,000", shortId);

                    run(trader, "offer", "take", shortId, "-y");
                    seller.succeeds();
                    agent.says("settled");
                }

                JsonNode swap = run(trader, "history").at("/swaps/0");
                assertThat(swap.path("outcome").asText()).isEqualTo("settled");
                assertThat(CommandResult.each(swap.path("give"), "tokens", "symbol"))
                        .containsExactly("750 USDC");
                assertThat(CommandResult.each(swap.path("receive"), "tokens", "symbol"))
                        .containsExactly("0.25 ETH");
                assertThat(coordinator.err()).doesNotContain("ERROR");
            }
        }
    }
}
