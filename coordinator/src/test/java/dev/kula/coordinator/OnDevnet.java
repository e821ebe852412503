package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.evm.EvmChain;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A real coordinator on two real chains, a fresh one for each test, with three tokens to trade. */
abstract class OnDevnet {
    static final Random RANDOM = new Random(1);
    static final HttpClient HTTP = HttpClient.newHttpClient();
    static Devnet devnet;
    static NetworkConfig network;
    static List<EvmChain> nodes;
    static ChainAsset x;
    static ChainAsset y;
    static ChainAsset z;

    CoordinatorSettings settings;
    Coordinator coordinator;

    /** A response, with its body parsed. */
    record Answer(int status, String contentType, JsonNode body) {
        void assertProblem(int expected, String type, String words) {
            assertThat(body.path("type").asText()).isEqualTo("urn:kula:problem:" + type);
            assertThat(body.path("detail").asText()).contains(words);
            assertThat(status).isEqualTo(expected).isEqualTo(body.path("status").asInt());
            assertThat(contentType).isEqualTo("application/problem+json");
        }
    }

    @BeforeAll
    static void startChains() {
        Awaitility.setDefaultPollInterval(Duration.ofMillis(25));
        Awaitility.setDefaultTimeout(Duration.ofSeconds(30));
        devnet = Devnet.start(DevnetOptions.DEFAULT.withJointLocks(true));
        x = devnet.deployErc20(Devnet.FIRST, "X", 0);
        y = devnet.deployErc20(Devnet.SECOND, "Y", 0);
        z = devnet.deployErc20(Devnet.FIRST, "Z", 0);
        network = devnet.network()
                .withChains(chain -> chain.withPollMillis(25))
                .withAssets(List.of(AssetListing.of("X", x, 0, BigDecimal.ONE)));
        nodes = EvmChain.connect(network, InstantSource.system());
    }

    @AfterAll
    static void stopChains() {
        devnet.close();
    }

    @BeforeEach
    void startCoordinator(@TempDir Path folder) {
        settings = CoordinatorSettings.of(network, database(folder))
                .withRoundInterval(null)
                .withRelayer(wallet());
        coordinator = Coordinator.start(settings);
    }

    DatabaseAddress database(Path folder) {
        return new DatabaseAddress.File(folder.resolve("kula.db"));
    }

    @AfterEach
    void stopCoordinator() {
        coordinator.close();
    }

    URI address() {
        return coordinator.address();
    }

    void restart(CoordinatorSettings changed) {
        coordinator.close();
        coordinator = Coordinator.start(changed);
    }

    /** A new key, with gas on both chains and ten of each asset. */
    static Signer wallet(ChainAsset... assets) {
        Signer signer = Signer.random(RANDOM);
        Stream<Amount> gas =
                network.chains().stream().map(chain -> new Amount(ChainAsset.nativeOf(chain.id()), chain.gasReserve()));
        Stream<Amount> tokens = Stream.of(assets).map(asset -> new Amount(asset, BigInteger.TEN));
        devnet.mint(Map.of(signer.address(), Stream.concat(gas, tokens).toList()));
        return signer;
    }

    static EvmChain node(ChainId chain) {
        return nodes.get(chain.equals(Devnet.FIRST) ? 0 : 1);
    }

    static long balance(Address owner, ChainAsset asset) {
        return node(asset.chain()).balance(owner, asset).longValueExact();
    }

    static Instant chainTime() {
        return Stream.concat(
                        Stream.of(Instant.now()),
                        nodes.stream().map(node -> node.heads().latest().time()))
                .max(Comparator.naturalOrder())
                .orElseThrow()
                .truncatedTo(ChronoUnit.SECONDS);
    }

    static SampleOffers offer(Asset given, long most, Asset wanted) {
        return new SampleOffers(network.market(), given, most, wanted);
    }

    Answer post(SignedOffer offer) {
        return send("POST", "/api/v1/offers", Json.write(offer));
    }

    Bytes32 place(SignedOffer offer) {
        assertThat(post(offer).status()).isEqualTo(201);
        return offer.offer().id();
    }

    JsonNode get(String path) {
        Answer answer = send("GET", "/api/v1" + path, "");
        assertThat(answer.status()).as("%s", answer.body()).isEqualTo(200);
        return answer.body();
    }

    String metrics() {
        var request = HttpRequest.newBuilder(address().resolve("/metrics")).build();
        var response =
                HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
        assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/plain");
        return response.body();
    }

    JsonNode awaitState(String path, String state) {
        return await().until(
                        () -> get(path), view -> view.path("state").asText().equals(state));
    }

    /** It labels every body as a form, as curl does, and holds the answer to the OpenAPI document. */
    Answer send(String method, String path, String body) {
        HttpRequest request = HttpRequest.newBuilder(address().resolve(path))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        HttpResponse<String> response =
                HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
        var answer = new Answer(
                response.statusCode(),
                response.headers().firstValue("Content-Type").orElse(""),
                Json.read(response.body(), JsonNode.class));
        OpenApiContract.check(method, path, answer);
        return answer;
    }
}
