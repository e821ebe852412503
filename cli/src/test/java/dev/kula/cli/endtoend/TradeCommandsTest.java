package dev.kula.cli.endtoend;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.cli.Kula;
import dev.kula.cli.wallet.DefaultWallet;
import dev.kula.coordinator.Coordinator;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tests share a market. Each has accounts of its own, and its offers deal only with those. */
@SuppressWarnings("try")
class TradeCommandsTest {
    private static LocalMarket market;
    private static Coordinator coordinator;

    @BeforeAll
    static void open(@TempDir Path home) throws IOException {
        market = new LocalMarket(home);
        coordinator = Coordinator.start(market.settings().withAcceptWindow(Duration.ofSeconds(60)));
    }

    @AfterAll
    static void close() {
        coordinator.close();
        market.close();
    }

    /** A command that runs beside the test, until it ends or its thread is interrupted as Ctrl-C would. */
    private static final class Running implements AutoCloseable {
        final StringWriter out = new StringWriter();
        final StringWriter err = new StringWriter();
        private final FutureTask<Integer> status;
        private final Thread thread;

        Running(int account, String... arguments) {
            status = new FutureTask<>(() -> Kula.run(
                    new PrintWriter(out, true),
                    new PrintWriter(err, true),
                    market.as(account, arguments).toArray(String[]::new)));
            thread = Thread.ofPlatform().daemon().start(status);
        }

        void says(String text) {
            eventually(() -> assertThat(out + "" + err).contains(text));
        }

        CommandResult result() throws Exception {
            return new CommandResult(
                    status.get(KulaProcess.PATIENCE.toSeconds(), SECONDS), out.toString(), err.toString());
        }

        @Override
        public void close() {
            thread.interrupt();
            await().atMost(KulaProcess.PATIENCE).until(status::isDone);
        }
    }

    @Test
    void aPartOfAnOfferIsTakenAndTheHistoryHasItsExactGas() throws Exception {
        String id = offer(1, 2, "20 SHARE", "150 DAI");
        var before = new BigDecimal(market.balance(2, "ETH"));
        CommandResult trade;
        try (var maker = new Running(1, "agent", "--events");
                var taker = new Running(2, "trade", "--take", id.substring(0, 10), "--want", "4 SHARE")) {
            trade = taker.result();
            maker.says("\"settled\"");
            maker.close();
            assertThat(maker.out
                            .toString()
                            .lines()
                            .map(line -> Json.read(line, JsonNode.class)
                                    .path("event")
                                    .asText()))
                    .contains("ready", "connected")
                    .containsSubsequence("accepted", "locking", "released", "settled", "stopped")
                    .doesNotHaveDuplicates();
        }

        assertThat(trade.status()).as(trade.err()).isZero();
        assertThat(trade.err()).contains("Price: at most 7.5 DAI per SHARE.", "30 DAI from you", "to you: claimed");
        assertThat(trade.out()).contains("Gave 30 DAI and received 4 SHARE.");
        assertThat(market.balance(2, "SHARE")).isEqualTo("1004");
        assertThat(market.run(1, "offer", "list").out()).contains("at least 7.5 DAI per SHARE", "signed", "expiry");

        JsonNode swap = market.run(2, "history", "--json").json().at("/swaps/0");
        assertThat(new BigDecimal(swap.at("/gas/0/fee/tokens").asText()))
                .isEqualByComparingTo(before.subtract(new BigDecimal(market.balance(2, "ETH"))));
        assertThat(market.run(2, "history", "--csv").out().lines())
                .hasSize(2)
                .last()
                .asString()
                .contains(swap.path("swap").asText() + ",settled,30,DAI,4,SHARE,7.5,SHARE,DAI,");

        JsonNode inspected = inspect(swap.path("swap").asText());
        for (String name : List.of("/id", "/hashlock", "/legs/0/lock", "/legs/0/closeTx", "/legs/0/sender")) {
            assertThat(inspect(inspected.at(name).asText().substring(0, 10)))
                    .as(name)
                    .isEqualTo(inspected);
        }
        String lock = inspected.at("/legs/0/lock").asText();
        assertThat(market.run(2, "rescue", "--dry-run", "--lock", lock.substring(0, 10))
                        .status())
                .isZero();
        market.run(3, "rescue", "--dry-run", "--lock", lock.substring(0, 10)).isRefused("no lock of");

        returnToTheThirdFormat(market.journal(2));
        JsonNode upgraded = market.run(2, "history", "--json").json().at("/swaps/0");
        assertThat(upgraded.path("price")).isEqualTo(swap.path("price"));
        assertThat(upgraded.path("timeIsEstimate").asBoolean()).isFalse();
        assertThat(upgraded.at("/gas/0/gasUsed").asLong())
                .as("all but the approval")
                .isStrictlyBetween(21_000L, swap.at("/gas/0/gasUsed").asLong());
    }

    @Test
    void aTradeBesideARunningAgentLeavesTheSettlingToItAndCancellingLateSaysSo() throws Exception {
        var gate = new AgentPausePoint(AgentPausePoint.Step.RELEASE);
        String id = offer(3, 4, "ART#3", "4500 USDC");
        try (var seller = market.agent(3, gate);
                var buyer = market.agent(4, gate);
                gate;
                var trade = new Running(
                        4, "trade", "--give", "4500 USDC", "--want", "ART#3", "--with", address(3), "--json")) {
            gate.awaitArrival();
            assertThat(market.run(3, "offer", "cancel", id.substring(2, 10)).out())
                    .contains("too late", "you give 1 ART#3 and receive 4500 USDC")
                    .doesNotContain("Cancelled");
            gate.open();

            assertThat(trade.result().json().path("state").asText()).isEqualTo("filled");
            assertThat(trade.err.toString()).contains("at most 4,500 USDC for ART#3", "Another process runs");
        }
        assertThat(market.balance(4, "ART#3")).isEqualTo("1");
    }

    @Test
    void anInterruptedTradeWithdrawsItsOfferAndSaysWhatIsAtStake() {
        var gate = new AgentPausePoint(AgentPausePoint.Step.LOCK);
        offer(5, 6, "100 USDC", "100 DAI");
        try (var slow = market.agent(5, gate);
                gate;
                var trade = new Running(6, "trade", "--give", "100 DAI", "--want", "100 USDC", "--with", address(5))) {
            trade.says("100 DAI from you to " + address(5).substring(0, 10) + ": locked");
            trade.close();

            assertThat(trade.err.toString())
                    .contains("Withdrew offer", "nobody can take 100 DAI, but it may stay locked");
        }
        assertThat(market.run(6, "offer", "list", "--json")
                        .json()
                        .at("/offers/0/state")
                        .asText())
                .isEqualTo("cancelled");
    }

    @Test
    void aTradeTakesOverFromAnAgentThatStopsAndFailsIfItsOfferIsCancelled() throws Exception {
        try (var agent = market.agent(1);
                var trade = new Running(1, "trade", "--give", "1 ETH", "--want", "3000 USDC", "--with", address(2))) {
            trade.says("Posted offer");
            agent.close();
            trade.says("agent now runs here");
            market.run(
                    1, "offer", "cancel", trade.err.toString().replaceFirst("(?s).*Posted offer (0x\\w{8}).*", "$1"));

            assertThat(trade.result().status()).isOne();
            assertThat(trade.out.toString()).contains("Nothing was traded: the offer was withdrawn.");
        }
    }

    @Test
    void aWalletWithNoGasIsWarnedAndItsOfferWaitsForThatReason() {
        LocalNode node = market.devnet.node(Devnet.SECOND);
        node.call("anvil_setBalance", address(7), "0x0");
        node.mine();
        offer(8, 7, "100 USDC", "100 DAI");
        assertThat(market.run(7, "offer", "add", "--give", "100 DAI", "--want", "100 USDC", "--with", address(8))
                        .err())
                .contains("too little for gas: the wallet holds 0 ETH2 on " + Devnet.SECOND)
                .doesNotContain("too few funds");

        try (var poor = new Running(7, "agent", "--events");
                var other = market.agent(8)) {
            poor.says("\"declined\"");
            eventually(() -> assertThat(market.run(7, "offer", "list").out())
                    .contains("too little for gas on " + Devnet.SECOND));

            node.call("anvil_setBalance", address(7), "0xffffffffffffffffff");
            node.mine();
            eventually(() -> assertThat(market.run(7, "offer", "list").out()).contains("sits out", "declined"));
        }
    }

    @Test
    void slipsAreWarnedOfAndARefusedOfferIsListedAsOne() throws IOException {
        assertThat(market.run(9, "offer", "add", "--give", "50000 ETH", "--want", "1 DAI", "--dry-run")
                        .err())
                .contains("far from the reference price of 3,000 DAI", "the wallet holds 10000 ETH");
        String unlisted = market.devnet.deployErc20(Devnet.FIRST, "NEW", 18).toString();
        assertThat(market.run(9, "trade", "--give", "1 ETH", "--want", "100 " + unlisted, "--dry-run")
                        .err())
                .contains("receive at least 100 base units of " + unlisted, "warning: the network file does not list");
        market.run(9, "trade", "--give", "ART#1 + ", "--want", "1 ETH").isRefused("an amount on each side");
        market.run(9, "trade", "--give", "ART#1+ART#2", "--give", "1 DAI", "--want", "1 ETH")
                .isRefused("alternatives");
        market.run(9, "trade", "--give", "1 ETH").isRefused("--want");
        market.run(9, "offer", "take", "0x00000000").isRefused("none of the coordinator's offers");

        CommandResult unfunded = market.run(9, "trade", "--give", "ART#1", "--want", "1 ETH");
        assertThat(unfunded.status()).isOne();
        assertThat(unfunded.err()).contains("the wallet does not hold ART#1");
        CommandResult list =
                market.run(9, "offer", "list", "--coordinator", "http://127.0.0.1:" + KulaProcess.freePort());
        assertThat(list.out()).contains("  refused", "the coordinator refused").doesNotContain("cancelled");
        assertThat(list.err()).contains("no coordinator answers");
    }

    @ParameterizedTest
    @CsvSource({"/offer/want/0, worth, 2, not those that the id stands for", "'', signature, , did not sign it"})
    void anOfferThatTheCoordinatorAltersIsNotTaken(String parent, String field, String value, String cause)
            throws IOException {
        var client = new CoordinatorClient(market.network);
        String id = offer(0, 9, "1 ETH", "3000 DAI");
        JsonNode view = client.offer(Bytes32.parse(id)).orElseThrow();
        String forged =
                Json.tree(LocalMarket.account(9).sign(Bytes32.parse(id))).asText();
        ((ObjectNode) view.at(parent)).put(field, value != null ? value : forged);
        HttpServer liar = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        liar.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(view.toString().getBytes(StandardCharsets.UTF_8));
            }
        });
        liar.start();
        try {
            CommandResult taken = market.run(
                    9,
                    "offer",
                    "take",
                    id,
                    "--coordinator",
                    "http://127.0.0.1:" + liar.getAddress().getPort());

            assertThat(taken.status()).isOne();
            assertThat(taken.err()).contains(cause).doesNotContain("Give");
        } finally {
            liar.stop(0);
        }
        assertThat(market.run(9, "offer", "take", id, "--dry-run", "--json")
                        .json()
                        .path("takes")
                        .asText())
                .isEqualTo(id);
    }

    @Test
    void theDefaultWalletServesUntilAFlagNamesAnotherKey(@TempDir Path home) throws IOException {
        NetworkFile.write(home.resolve("network.json"), market.network);
        Path phrase = Files.writeString(home.resolve("phrase"), Devnet.MNEMONIC);
        Function<String, CommandResult> kula = line ->
                CommandResult.kula(Stream.concat(Stream.of(line.split(" ")), Stream.of("--json", "--home", home))
                        .toArray());
        Function<String, String> owner = flags -> kula.apply("offer add --dry-run --give 1ETH --want 3000DAI" + flags)
                .json()
                .at("/offer/owner")
                .asText();
        kula.apply("wallet balances").isRefused("kula wallet use");

        CommandResult.kula("wallet", "use", "--home", home, "--mnemonic-file", phrase, "--account", 1, "--json")
                .json();
        assertThat(owner.apply("")).isEqualTo(address(1));
        assertThat(owner.apply(" --account 2")).isEqualTo(address(2));
        assertThat(kula.apply("wallet balances --account 2")
                        .json()
                        .path("address")
                        .asText())
                .isEqualTo(address(2));

        Files.writeString(phrase, "abandon ".repeat(11) + "about");
        kula.apply("trade --give 1ETH --want 3000DAI").isRefused("its files now give");

        DefaultWallet.read(home)
                .orElseThrow()
                .onlyIn(Bytes32.keccak256("another market"))
                .save(home);
        kula.apply("wallet balances").isRefused("this needs a key");
        assertThat(kula.apply("wallet use --none").json().path("wallet").isNull())
                .isTrue();
    }

    private static String offer(int account, int partner, String give, String want) {
        return market.run(account, "offer", "add", "--give", give, "--want", want, "--with", address(partner), "--json")
                .json()
                .path("id")
                .asText();
    }

    private static String address(int account) {
        return LocalMarket.account(account).address().toString();
    }

    private static JsonNode inspect(String id) {
        return CommandResult.kula("inspect", id, "--home", market.home, "--json")
                .json()
                .at("/swaps/0");
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(KulaProcess.PATIENCE).untilAsserted(assertion);
    }

    private static void returnToTheThirdFormat(Path journal) throws SQLException {
        try (var connection = DriverManager.getConnection("jdbc:sqlite:" + journal);
                var statement = connection.createStatement()) {
            statement.executeUpdate("ALTER TABLE seats DROP COLUMN changed; DROP TABLE offer_posts;"
                    + " DROP TABLE lock_transactions; DROP TABLE aborted_seats; DROP TABLE lock_signatures;"
                    + " PRAGMA user_version = 3");
        }
    }
}
