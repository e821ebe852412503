package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.kula.chain.ChainException;
import dev.kula.chain.EventFilter;
import dev.kula.contracts.Htlc;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.testnodes.FreeTierNodeProfile;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.RpcAnswer;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.abi.EventEncoder;
import org.web3j.abi.datatypes.Event;

/** Rate limits, passwords, and answers that are too large, too slow or malformed. */
class HostedNodeTest extends BehindNodeProfiles {
    private static RpcAnswer answer(int status, String retryAfter, String json) {
        return new RpcAnswer(status, Map.of("Retry-After", retryAfter), Json.read(json, JsonNode.class));
    }

    private static NodeProfile on(String method, NodeProfile profile) {
        return (call, real) -> call.method().equals(method) ? profile.answer(call, real) : real.forward(call);
    }

    @Test
    void aBurstOverTheLimitIsFinishedAtTheNodesPace() {
        var plan = new FreeTierNodeProfile();
        NodeProxy proxy = proxy(plan);
        EvmChain chain = connect(proxy.rpc("agent", FreeTierNodeProfile.PASSWORD));

        for (int call = 0; call < 22; call++) {
            chain.heads();
        }

        assertThat(plan.refusals()).isLessThanOrEqualTo(2);
        assertThat(proxy.timesAsked("eth_chainId")).isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {429, 200})
    void aRefusedCallIsRepeatedNoSoonerThanTheNodeAsks(int status) {
        List<Long> askedAt = new CopyOnWriteArrayList<>();
        NodeProxy proxy = proxy(on("eth_getBlockByNumber", (call, real) -> {
            askedAt.add(System.nanoTime());
            return askedAt.size() > 1
                    ? real.forward(call)
                    : answer(status, "2", "{\"error\": {\"code\": -32005, \"message\": \"request rate exceeded\"}}");
        }));

        connect(proxy.rpc()).heads();

        assertThat(askedAt).hasSize(2);
        assertThat(Duration.ofNanos(askedAt.getLast() - askedAt.getFirst()))
                .isGreaterThanOrEqualTo(Duration.ofSeconds(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"86400", "999999999999999999", "Fri, 31 Dec 2999 23:59:59 GMT"})
    void aLongPauseIsNamedAndNotWaitedFor(String retryAfter) {
        NodeProxy spent = proxy(on("eth_getBlockByNumber", (call, real) -> answer(429, retryAfter, "{}")));

        URI address = spent.rpc("spent" + RANDOM.nextInt(), "password");
        EvmChain alone = connect(address);
        EvmChain withSpare = connect(address, node.rpc());

        assertThatThrownBy(alone::heads).hasMessageContaining("rate limit");
        assertThat(withSpare.heads().latest().number()).isPositive();
        assertThat(spent.timesAsked("eth_getBlockByNumber")).isOne();
    }

    @Test
    void aPasswordIsSentDecodedAndNeverShown() {
        NodeProxy echoes = proxy((call, real) -> {
            String sent = new String(
                    Base64.getDecoder().decode(call.authorization().substring("Basic ".length())),
                    StandardCharsets.UTF_8);
            String text = (sent.equals(":p@s") ? "known " : "unknown ") + sent + " " + call.authorization();
            return answer(200, "", Json.write(Map.of("error", Map.of("message", text))));
        });
        assertThatThrownBy(() -> connect(echoes.rpc("", "p%40s"))).hasMessageEndingWith(": known :... Basic ...");

        assertThatThrownBy(() -> connect(proxy(new FreeTierNodeProfile()).rpc("agent", "mistyped")))
                .hasMessageContaining("refuses the key or password")
                .hasMessageNotContaining("mistyped");
        assertThat(network(echoes.rpc("agent", "mistyped")).toString()).doesNotContain("mistyped");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            eth_getBlockByNumber      | {"number": "0xffffffffffffffffff"}
            eth_getBlockByNumber      | []
            eth_blockNumber           | "-0x1"
            eth_blockNumber           | 7
            eth_call                  | "0xzz"
            eth_getLogs               | [null]
            eth_getLogs               | ["0x1"]
            eth_getLogs               | [{"address": "0x1", "topics": []}]
            eth_getTransactionReceipt | {"blockNumber": null}
            """)
    void aMalformedResultIsNamed(String method, String result) {
        EvmChain chain = connect(proxy(on(method, (call, real) -> answer(200, "", "{\"result\": " + result + "}")))
                .rpc());
        Bytes32 any = chain.config().codeHash();

        assertThatThrownBy(() -> {
                    chain.heads();
                    chain.isOwed(new LockTerms(
                            Address.ZERO,
                            Address.ZERO,
                            new Amount(ChainAsset.nativeOf(chain.config().id()), BigInteger.ONE),
                            any,
                            Instant.EPOCH,
                            0));
                    chain.receipt(any);
                    chain.events(new EventFilter.Everything(), 0, 1);
                })
                .isInstanceOf(ChainException.class)
                .hasMessageContaining("malformed answer to " + method);
    }

    @Test
    void aLogWhoseDataDoesNotFitItsEventIsNamed() {
        ChainConfig config = devnet.network().chains().getFirst();
        for (Event event : List.of(Htlc.LOCKED_EVENT, Htlc.REVEALED_EVENT)) {
            var log = Map.of(
                    "address", config.htlc(),
                    "blockNumber", "0x1",
                    "transactionHash", config.codeHash(),
                    "topics", List.of(EventEncoder.encode(event), config.codeHash()),
                    "data", "0x%064x%064x".formatted(32, Integer.MAX_VALUE - 8));
            String logs = Json.write(Map.of("result", List.of(log)));
            EvmChain chain = connect(proxy(on("eth_getLogs", (call, real) -> answer(200, "", logs)))
                    .rpc());

            assertThatThrownBy(() -> chain.events(new EventFilter.Everything(), 1, 1))
                    .isInstanceOf(ChainException.class)
                    .hasMessageContaining("malformed log");
        }
    }

    @Test
    void aPageWithTooManyLogsToHoldIsNarrowed() {
        mine(4);
        var pages = new AtomicInteger();
        String crowd = "{\"result\": [" + "{},".repeat(300_000) + "{}]}";
        EvmChain chain = connect(proxy(on(
                        "eth_getLogs",
                        (call, real) -> pages.incrementAndGet() == 1 ? answer(200, "", crowd) : real.forward(call)))
                .rpc());

        assertThat(chain.events(new EventFilter.Everything(), 1, 4)).isEmpty();
        assertThat(pages).hasValue(3);
    }

    @ParameterizedTest
    @CsvSource({"65536, 0, 60, over 16 MiB", "1, 50, 1, within 1 s"})
    void anAnswerThatNeverEndsIsCutOff(int bytes, int pauseMillis, int timeoutSeconds, String cause)
            throws IOException {
        HttpHandler endless = exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                while (true) {
                    exchange.getResponseBody().write(" ".repeat(bytes).getBytes(StandardCharsets.UTF_8));
                    exchange.getResponseBody().flush();
                    LockSupport.parkNanos(Duration.ofMillis(pauseMillis).toNanos());
                }
            }
        };
        var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", endless);
        server.start();
        try {
            Duration timeout = Duration.ofSeconds(timeoutSeconds);
            var transport = new HttpTransport(
                    URI.create("http://127.0.0.1:" + server.getAddress().getPort()), timeout, timeout);

            assertThatThrownBy(() -> transport.post(new byte[0], false))
                    .isInstanceOf(IOException.class)
                    .hasMessageContaining(cause);
        } finally {
            server.stop(0);
        }
    }
}
