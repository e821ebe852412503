package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.kula.agent.Agent;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.ReconnectingStream;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.evm.NodeProbe;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.CoordinatorSettings;
import dev.kula.coordinator.api.TlsIdentity;
import dev.kula.devnet.Devnet;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.MarketDescription;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One market on two bare nodes, and coordinators that describe it truly or falsely. */
class OpenAndJoinTest {
    @TempDir
    static Path operator;

    static BareNode first;
    static BareNode second;
    static Path phrase;
    static String usdc;
    static String dai;
    static NetworkConfig network;

    @TempDir
    Path home;

    HttpServer describer;
    volatile ObjectNode description;

    @BeforeAll
    static void openMarket() throws Exception {
        first = BareNode.start(31337);
        second = BareNode.start(901);
        phrase = Files.writeString(operator.resolve("phrase"), Devnet.MNEMONIC);
        usdc = first.erc20("USDC", 6);
        dai = second.erc20("DAI", 18);
        CommandResult deployed = deploy(operator, "--rpc", first.rpc(), "--rpc", second.rpc());
        assertThat(deployed.err()).contains("will be set to mine every second");
        deployed.json();
        add(operator, usdc, "--price", "1").json();
        add(operator, "eip155:901/erc20:" + dai).json();
        network = NetworkFile.read(operator.resolve("network.json"));
    }

    @AfterAll
    static void stopNodes() {
        first.close();
        second.close();
    }

    @BeforeEach
    void describeTruly() throws IOException {
        description = (ObjectNode) Json.tree(MarketDescription.of(network));
        describer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        describer.createContext("/api/v1/network", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try (exchange) {
                exchange.getResponseBody().write(description.toString().getBytes(StandardCharsets.UTF_8));
            }
        });
        describer.start();
    }

    @AfterEach
    void stopDescribing() {
        describer.stop(0);
    }

    private static CommandResult run(List<Object> command, Object... more) {
        return CommandResult.kula(
                Stream.concat(command.stream(), Stream.of(more)).toArray());
    }

    private static CommandResult deploy(Path home, Object... more) {
        return run(
                List.of(
                        "deploy",
                        "--coordinator",
                        "https://127.0.0.1:1",
                        "--mnemonic-file",
                        phrase,
                        "--home",
                        home,
                        "-y",
                        "--json"),
                more);
    }

    private static CommandResult add(Path home, Object... more) {
        return run(List.of("asset", "add", "--home", home, "-y", "--json"), more);
    }

    private CommandResult joinWith(Object... more) {
        return run(List.of("join", "http://127.0.0.1:" + describer.getAddress().getPort(), "--home", home), more);
    }

    private CommandResult join(Object... more) {
        return joinWith(Stream.concat(Stream.of("--rpc", first.rpc(), "--rpc", second.rpc(), "-y"), Stream.of(more))
                .toArray());
    }

    private NetworkConfig joined() {
        return NetworkFile.read(home.resolve("network.json"));
    }

    private void assertUnsafe(CommandResult result, String words) {
        assertThat(result.err()).contains("refusing this market", words);
        assertThat(result.status()).isEqualTo(1);
        assertThat(home.resolve("network.json")).doesNotExist();
    }

    private ObjectNode at(String pointer) {
        return (ObjectNode) description.at(pointer);
    }

    @Test
    void joiningGivesTheOperatorsFileWithoutItsPricesOrAnythingElseThatIsSent() {
        at("/chains/0")
                .put("maxFeePerGas", "1")
                .put("gasReserve", "0")
                .put("blockTime", 0.001)
                .putArray("rpc")
                .add("http://127.0.0.1:1");
        at("/chains/0").put("deployedAt", network.chains().getFirst().deployedAt() + 1);
        await().until(() ->
                new NodeProbe(first.rpc()).head() > network.chains().getFirst().deployedAt());

        assertThat(join().err()).containsPattern("USDC +6 +- +eip155:31337/erc20:" + usdc);

        assertThat(joined().chains()).isEqualTo(network.chains());
        assertThat(joined().market()).isEqualTo(network.market());
        assertThat(joined().assets())
                .extracting(AssetListing::symbol, AssetListing::decimals, AssetListing::price)
                .containsExactly(
                        tuple("ETH", 18, null),
                        tuple("ETH2", 18, null),
                        tuple("USDC", 6, null),
                        tuple("DAI", 18, null));
        assertThat(EvmChain.connect(joined(), InstantSource.system())).hasSize(2);
    }

    @Test
    void joinRefusesAnotherContractEvenUnderItsTrueHash() {
        at("/chains/0").put("htlc", usdc);
        assertUnsafe(join(), "no Htlc known to this release");
        at("/chains/0")
                .put(
                        "codeHash",
                        new NodeProbe(first.rpc())
                                .codeHash(Address.parse(usdc))
                                .orElseThrow()
                                .toString());
        assertUnsafe(join(), "no Htlc known to this release");
        at("/chains/0").put("htlc", dai);
        assertUnsafe(join(), "no contract there");
    }

    @Test
    void joinRefusesAJointContractThatIsNotKulasEvenUnderItsTrueHash() {
        at("/chains/1/joint").put("codeHash", Bytes32.ZERO.toString());
        assertUnsafe(join(), "another code hash than the coordinator states");
        ChainConfig chain = network.chains().getLast();
        at("/chains/1/joint")
                .put("address", chain.htlc().toString())
                .put("codeHash", chain.codeHash().toString());
        assertUnsafe(join(), "no JointHtlc known to this release");
    }

    @Test
    void aMarketOpenedWithoutJointLocksCanAddThemAndStaysTheSameMarket() {
        List<Object> addJoint = List.of("deploy", "--add-joint", "--home", home, "--mnemonic-file", phrase, "-y");
        run(addJoint).isRefused("no network file");
        run(List.of("deploy", "--home", home, "--rpc", first.rpc())).isRefused("give --coordinator");
        deploy(home).isRefused("give --rpc");
        deploy(home, "--rpc", first.rpc(), "--no-joint").json();
        NetworkConfig plain = joined();
        assertThat(plain.jointContract(Devnet.FIRST)).isEmpty();

        run(addJoint, "--rpc", first.rpc()).isRefused("leave out");
        run(addJoint, "--account", 50).isRefused("fund it");
        run(addJoint, "--joint-htlc", usdc).isRefused("none of these chains has Kula's JointHtlc");
        assertThat(run(addJoint).status()).isZero();

        assertThat(joined().jointContract(Devnet.FIRST)).isPresent();
        assertThat(joined().withChains(chain -> chain.withJoint(null))).isEqualTo(plain);
        assertThat(EvmChain.connect(joined(), InstantSource.system())).hasSize(1);
        assertThat(run(addJoint).out()).contains("already");
    }

    @ParameterizedTest
    @CsvSource({
        "/assets/2, decimals, 18, on its chain it has 6",
        "/assets/0, decimals, 6, on its chain it has 18",
        "/chains/1, deployedAt, 999999999, yet to come",
        "/chains/1/joint, deployedAt, 999999999, yet to come",
        "'', reactionTime, 23, which needs 24 s",
        "'', reactionTime, 86400, --max-reaction-time"
    })
    void joinRefusesAFalseOrUnsafeNumber(String pointer, String field, long value, String words) {
        at(pointer).put(field, value);
        assertUnsafe(join(), words);
    }

    @Test
    void joinKeepsNoSymbolThatCouldMislead() throws Exception {
        ArrayNode assets = description.withArray("assets");
        at("/assets/2").put("symbol", "WBTC");
        for (String symbol : List.of("DAl", "ETH", "USD\u0421", "\u001b[2J")) {
            assets.add(Json.tree(new AssetListing(symbol, "eip155:901/erc20:" + second.erc20(symbol, 18), 18, null)));
        }

        assertThat(join("--trust-prices").err())
                .contains("calls itself USDC", "can be taken for", "own coin", "ASCII")
                .doesNotContain("\u001b");

        assertThat(joined().assets()).map(AssetListing::symbol).containsExactly("ETH", "ETH2", "USDC");
        assertThat(joined().assets().getLast().price()).isEqualByComparingTo("1");
    }

    @Test
    void aKnownChainGetsItsOwnFinalityAndNoWeaker(@TempDir Path other) {
        try (BareNode sepolia = BareNode.start(11155111)) {
            deploy(other, "--rpc", sepolia.rpc(), "--reaction-time", "30m")
                    .isRefused("too short for eip155:11155111 (Sepolia)");
            description = (ObjectNode) deploy(other, "--rpc", sepolia.rpc(), "--confirmations", 1)
                    .json()
                    .path("network");
            assertThat(at("/chains/0").path("finality").asText()).isEqualTo("finalized");
            assertThat(description.path("reactionTime").asInt()).isEqualTo(95 * 60);

            at("/chains/0").put("finality", "12");
            assertUnsafe(joinWith("--rpc", sepolia.rpc(), "--confirmations", 12, "-y"), "weaker than \"finalized\"");
        }
    }

    @Test
    void aNetworkFileIsReplacedOnlyWhenAskedAndThenKept() throws IOException {
        joinWith("--rpc", first.rpc(), "-y").isRefused("give a node of eip155:901");
        joinWith("--rpc", first.rpc(), "--rpc", second.rpc()).isRefused("give -y");
        assertThat(join().status()).isZero();
        String before = Files.readString(home.resolve("network.json"));
        assertThat(join().out()).contains("already");
        description.put("market", Bytes32.keccak256("another").toString());

        join().isRefused("--replace");
        deploy(home, "--rpc", first.rpc()).isRefused("--replace");
        assertThat(home.resolve("network.json")).hasContent(before);

        assertThat(join("--replace").status()).isZero();
        assertThat(home.resolve("network.json.1")).hasContent(before);
        assertThat(joined().market()).isEqualTo(Bytes32.keccak256("another"));
    }

    @Test
    void deploySpendsNothingOnAPlanThatCannotWorkAndCanReuseAnHtlc() {
        try (BareNode twin = BareNode.start(31337)) {
            deploy(home, "--rpc", first.rpc(), "--rpc", twin.rpc()).isRefused("--chain-id");
            deploy(home, "--rpc", twin.rpc(), "--account", 50).isRefused("holds 0", "fund it");
            deploy(home, "--rpc", twin.rpc(), "--htlc", usdc).isRefused("none of these chains");
            assertThat(new NodeProbe(twin.rpc()).head()).isZero();
        }
        ChainConfig chain = network.chains().getFirst();

        List<Object> keyless = List.of(
                "deploy",
                "--coordinator",
                "https://127.0.0.1:1",
                "--home",
                home,
                "-y",
                "--json",
                "--rpc",
                first.rpc(),
                "--htlc",
                chain.htlc());

        run(keyless).json();
        assertThat(joined().chains()).containsExactly(chain.withJoint(null));
        run(
                        keyless,
                        "--replace",
                        "--joint-htlc",
                        network.jointContract(Devnet.FIRST).orElseThrow())
                .json();

        assertThat(joined().chains()).containsExactly(chain);
        assertThat(joined().market()).isNotEqualTo(network.market());
        CommandResult.kula("devnet", "--home", home).isRefused("than a devnet's");
    }

    @Test
    void assetAddTellsEachKindAndRefusesWhatWouldMislead() throws Exception {
        NetworkFile.write(home.resolve("network.json"), network);
        String tickets = second.erc1155();
        String copy = second.erc20("USDC", 18);

        assertThat(add(home, first.erc721("ART")).json().at("/listing/asset").asText())
                .contains("eip155:31337/erc721:");
        add(home, tickets).isRefused("no symbol of its own");
        add(home, "eip155:901/erc1155:" + tickets + "/3", "--symbol", "TICKET").json();
        add(home, "eip155:901/erc1155:" + tickets + "/4", "--symbol", "TICKET#5")
                .isRefused("another token");
        add(home, copy).isRefused("can be taken for USDC", "such as USDC.901");
        add(home, copy, "--symbol", "USDC.901").json();
        assertThat(add(home, usdc).json().path("changed").asBoolean()).isFalse();
        add(home, dai, "--price", "0.99").json();
        add(home, "eip155:31337/erc721:" + usdc).isRefused("is an ERC20");
        add(home, network.htlc(Devnet.FIRST)).isRefused("no chain of this market has");
        add(home, "eip155:5/erc20:" + usdc).isRefused("no chain eip155:5");
        add(home, "USDC").isRefused("address");

        assertThat(joined().assets())
                .map(AssetListing::symbol)
                .containsExactly("ETH", "ETH2", "USDC", "DAI", "ART", "TICKET", "USDC.901");
        assertThat(joined().assets().get(3).price()).isEqualByComparingTo("0.99");
    }

    @Test
    void aPrivateCertificateIsTrustedOnceGivenAndNoOtherIs() throws Exception {
        var own = PrivateCertificate.create(home, "own", "rsa");
        var other = PrivateCertificate.create(home, "other", "rsa");
        CommandResult.kula("coordinator", "--home", operator, "--tls-cert", own.certificate(), "--tls-key", other.key())
                .isRefused("not that of the first certificate");
        CommandResult.kula("coordinator", "--home", operator, "--tls-cert", own.certificate())
                .isRefused("both");
        var identity = new TlsIdentity(Files.readString(own.certificate()), Files.readString(own.key()));
        Path bundle = Files.writeString(
                home.resolve("bundle.pem"), Files.readString(own.key()) + Files.readString(own.certificate()));

        try (Coordinator coordinator = Coordinator.start(
                CoordinatorSettings.of(network, home.resolve("coordinator.db")).withTls(identity))) {
            List<Object> join = List.of(
                    "join",
                    coordinator.address(),
                    "--rpc",
                    first.rpc(),
                    "--rpc",
                    second.rpc(),
                    "--home",
                    home,
                    "-y",
                    "--json");
            assertThat(run(join).err()).contains("not trusted", "--ca-cert");
            assertThat(run(join, "--ca-cert", other.certificate()).err()).contains("not trusted");
            run(join, "--ca-cert", own.key()).isRefused("PEM certificate");
            run(join, "--ca-cert", bundle).json();

            assertThat(home.resolve("network.json"))
                    .content()
                    .contains("CERTIFICATE")
                    .doesNotContain("PRIVATE");
            assertThat(new CoordinatorClient(joined()).health().path("status").asText())
                    .isEqualTo("ok");
            try (Agent agent = Agent.start(joined(), LocalMarket.account(1), home.resolve("journal"))) {
                assertThat(agent.welcomed()).succeedsWithin(KulaProcess.PATIENCE);
            }

            var heard = new CompletableFuture<MessageToAgent>();
            var stale = new NetworkConfig(
                    1,
                    Bytes32.keccak256("earlier"),
                    coordinator.address(),
                    network.reactionTime(),
                    network.chains(),
                    List.of(),
                    joined().caCert());
            try (var stream = new ReconnectingStream(stale, LocalMarket.account(1))) {
                stream.start(heard::complete, cause -> {}, heard::completeExceptionally);
                assertThat(heard)
                        .succeedsWithin(KulaProcess.PATIENCE)
                        .asString()
                        .contains("it serves market " + network.market(), "devnet restarts");
            }
        }
    }
}
