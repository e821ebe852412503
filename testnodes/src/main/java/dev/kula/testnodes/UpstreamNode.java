package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.web3j.utils.Numeric;

/** The real node behind a proxy. */
public final class UpstreamNode {
    private final URI address;

    UpstreamNode(URI address) {
        this.address = address;
    }

    public RpcAnswer forward(RpcCall call) {
        return RpcAnswer.of(post(call.method(), call.params()));
    }

    JsonNode ask(String method, Object... params) {
        JsonNode answer = post(method, List.of(params));
        if (answer.has("error")) {
            throw new IllegalStateException("the node behind the proxy refused " + method + ": " + answer);
        }
        return answer.path("result");
    }

    BigInteger quantity(String method, Object... params) {
        return Numeric.toBigInt(ask(method, params).asText());
    }

    long head() {
        return quantity("eth_blockNumber").longValueExact();
    }

    /** The number of a block that a call names by number or by tag. */
    long blockNumber(JsonNode block) {
        String name = block.asText("latest");
        if (name.startsWith("0x")) {
            return Long.decode(name);
        }
        return List.of("", "latest", "pending").contains(name)
                ? head()
                : Long.decode(
                        ask("eth_getBlockByNumber", name, false).path("number").asText());
    }

    private JsonNode post(String method, Object params) {
        String request = Json.write(Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params));
        try {
            URLConnection connection = address.toURL().openConnection(Proxy.NO_PROXY);
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            try (InputStream answer = connection.getInputStream()) {
                return Json.read(new String(answer.readAllBytes(), StandardCharsets.UTF_8), JsonNode.class);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
