package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * A provider's free plan, in front of geth. Providers publish no source: the rate and the password follow Infura's
 * documentation, and the log range follows what Alchemy answers. Any user name is a key of its own. Give one instance
 * to the proxies of several chains, and a key's calls to all of them count together.
 */
public final class FreeTierNodeProfile implements NodeProfile {
    public static final String PASSWORD = "free-tier-password";

    private static final int CALLS_A_SECOND = 6;
    private static final int LOG_RANGE = 10;

    private final GethNodeProfile geth = new GethNodeProfile();
    private final Map<String, Deque<Long>> recentCalls = new HashMap<>();
    private final int callsASecond;
    private int refusals;

    public FreeTierNodeProfile() {
        this(CALLS_A_SECOND);
    }

    private FreeTierNodeProfile(int callsASecond) {
        this.callsASecond = callsASecond;
    }

    /** For a test of the log range that would otherwise spend its time waiting. */
    public static FreeTierNodeProfile withoutRateLimit() {
        return new FreeTierNodeProfile(Integer.MAX_VALUE);
    }

    /** How many calls were refused for exceeding the rate limit. */
    public synchronized int refusals() {
        return refusals;
    }

    @Override
    public RpcAnswer answer(RpcCall call, UpstreamNode node) {
        String key = new String(
                Base64.getDecoder().decode(call.authorization().replaceFirst("^Basic ", "")), StandardCharsets.UTF_8);
        if (!key.endsWith(":" + PASSWORD)) {
            return RpcAnswer.error(-32002, "rejected due to project ID settings")
                    .withHttp(401, Map.of());
        }
        if (!admits(key)) {
            return RpcAnswer.error(429, "Too Many Requests").withHttp(429, Map.of("Retry-After", "1"));
        }
        JsonNode filter = call.params().path(0);
        if (call.method().equals("eth_getLogs")
                && node.blockNumber(filter.path("toBlock")) - node.blockNumber(filter.path("fromBlock")) >= LOG_RANGE) {
            return RpcAnswer.error(-32600, "You can make eth_getLogs requests with up to a 10 block range.")
                    .withHttp(400, Map.of());
        }
        return geth.answer(call, node);
    }

    private synchronized boolean admits(String key) {
        long now = System.nanoTime();
        Deque<Long> calls = recentCalls.computeIfAbsent(key, unused -> new ArrayDeque<>());
        calls.removeIf(time -> now - time >= Duration.ofSeconds(1).toNanos());
        if (calls.size() >= callsASecond) {
            refusals++;
            return false;
        }
        calls.add(now);
        return true;
    }
}
