package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.Chain;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.devnet.Devnet;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.RpcAnswer;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.web3j.crypto.Bip32ECKeyPair;
import org.web3j.crypto.MnemonicUtils;
import org.web3j.utils.Numeric;

/** Records all that the nodes hear, and all that real processes log, through a whole swap. */
class SecrecyTest {
    /** It has no ether, so the nodes refuse its claim and the agents must make their own. */
    private static final int RELAYER = 15;

    private static final Map<String, String> VERBOSE = Map.of(
            "KULA_DEBUG",
            "1",
            "JAVA_TOOL_OPTIONS",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=debug -Dorg.slf4j.simpleLogger.log.dev.kula=trace");
    private static final String API_KEY = "s3cr3t-api-key";

    private final List<String> heard = new CopyOnWriteArrayList<>();
    private final List<NodeRequestInterceptor> taps = new ArrayList<>();
    private final List<NodeProxy> proxies = new ArrayList<>();
    private final List<KulaProcess> processes = new ArrayList<>();

    @AfterEach
    void stop() {
        processes.forEach(KulaProcess::close);
        taps.forEach(NodeRequestInterceptor::close);
        proxies.forEach(NodeProxy::close);
    }

    @Test
    void noKeyLeavesAndSecretsReachANodeOnlyInAClaimAfterEveryLock(@TempDir Path home) throws IOException {
        try (var market = new LocalMarket(home)) {
            NetworkFile.write(
                    home.resolve("network.json"),
                    market.network.withChains(chain ->
                            chain.withRpc(List.of(tap(chain.rpc().getFirst()))).withPollMillis(200)));
            List<String> coordinator = List.of(
                    "coordinator",
                    "--home",
                    home.toString(),
                    "--mnemonic-file",
                    market.phrase.toString(),
                    "--account",
                    "" + RELAYER);
            Stream.of(coordinator, market.as(1, "agent"), market.as(2, "agent"))
                    .forEach(words -> processes.add(new KulaProcess(home, VERBOSE, words)));
            processes.forEach(process -> process.says("is ready"));
            market.offer(1, "1 ETH", "3000 USDC");
            market.offer(2, "3000 USDC", "1 ETH");
            processes.subList(1, 3).forEach(agent -> agent.says(": settled"));

            LockEvent.Revealed revealed = revealed(market.network);
            List<String> secrets = revealed.secrets().stream()
                    .map(secret -> digits(secret.value()))
                    .toList();
            List<String> keys = Stream.of(1, 2, RELAYER)
                    .map(account -> privateKey(account))
                    .flatMap(key -> Stream.of(Numeric.toHexStringNoPrefix(key), key.toString()))
                    .toList();
            String logs = processes.stream()
                    .map(process -> process.out() + process.err())
                    .collect(Collectors.joining());
            Predicate<String> holdsASecret = text -> secrets.stream().anyMatch(text::contains);

            assertThat(logs)
                    .contains("DEBUG", "refused eth_sendRawTransaction")
                    .doesNotContain(secrets)
                    .doesNotContain(keys)
                    .doesNotContain(API_KEY, Devnet.MNEMONIC);
            assertThat(String.join("", heard)).doesNotContain(keys);
            // Only the leader's release puts all the secrets in one place.
            assertThat(heard)
                    .filteredOn(holdsASecret)
                    .hasSizeGreaterThanOrEqualTo(3)
                    .allSatisfy(request -> assertThat(request)
                            .contains("eth_sendRawTransaction")
                            .contains(secrets));
            assertThat(heard.stream()
                            .takeWhile(holdsASecret.negate())
                            .map(request -> Json.read(request, JsonNode.class))
                            .filter(request -> request.path("method").asText().equals("eth_sendRawTransaction"))
                            .map(request -> request.at("/params/0").asText())
                            .distinct())
                    .filteredOn(raw -> raw.contains(digits(revealed.hashlock())))
                    .hasSizeGreaterThanOrEqualTo(2);
        }
    }

    private static String digits(Bytes32 bytes) {
        return HexFormat.of().formatHex(bytes.toArray());
    }

    private static LockEvent.Revealed revealed(NetworkConfig network) {
        Chain chain = NetworkOptions.connect(network).get(Devnet.FIRST);
        return chain
                .events(new EventFilter.Everything(), 0, chain.heads().latest().number())
                .stream()
                .filter(LockEvent.Revealed.class::isInstance)
                .map(LockEvent.Revealed.class::cast)
                .findFirst()
                .orElseThrow();
    }

    /** An address that leads to the node, and keeps every request. The first transaction of each size is refused, and quoted whole. */
    private URI tap(URI node) {
        Set<Integer> sizes = ConcurrentHashMap.newKeySet();
        var proxy = new NodeProxy(
                node,
                (call, real) -> call.method().equals("eth_sendRawTransaction")
                                && sizes.add(call.params().path(0).asText().length() / 64)
                        ? RpcAnswer.error(
                                -32000, "cannot take " + call.params().path(0).asText())
                        : real.forward(call));
        proxies.add(proxy);
        var tap = new NodeRequestInterceptor(proxy.rpc(), heard::add);
        taps.add(tap);
        return tap.address().resolve(API_KEY);
    }

    /** A signer does not hand out its key, so the test derives it from the phrase. */
    private static BigInteger privateKey(int account) {
        int hardened = Bip32ECKeyPair.HARDENED_BIT;
        var master = Bip32ECKeyPair.generateKeyPair(MnemonicUtils.generateSeed(Devnet.MNEMONIC, ""));
        var keys = Bip32ECKeyPair.deriveKeyPair(master, new int[] {44 | hardened, 60 | hardened, hardened, 0, account});
        assertThat(Signer.of(keys).address())
                .isEqualTo(LocalMarket.account(account).address());
        return keys.getPrivateKey();
    }
}
