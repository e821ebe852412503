package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A JSON-RPC proxy on loopback in front of anvil, which answers as a {@link NodeProfile} says. */
public final class NodeProxy implements AutoCloseable {
    private final UpstreamNode node;
    private final NodeProfile profile;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, Integer> calls = new ConcurrentHashMap<>();

    public NodeProxy(URI node, NodeProfile profile) {
        // Otherwise Nagle's algorithm delays every answer by 40 ms.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        this.node = new UpstreamNode(node);
        this.profile = profile;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public URI rpc() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
    }

    /** The address with a user and a password in it, both as a URL writes them. */
    public URI rpc(String user, String password) {
        return URI.create("http://" + user + ":" + password + "@" + rpc().getAuthority() + "/");
    }

    public int timesAsked(String method) {
        return calls.getOrDefault(method, 0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonNode request = Json.read(
                    new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8), JsonNode.class);
            var call = new RpcCall(
                    request.path("method").asText(),
                    request.has("params") ? request.path("params") : Json.read("[]", JsonNode.class),
                    Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Authorization"), ""));
            calls.merge(call.method(), 1, Integer::sum);
            RpcAnswer answer = profile.answer(call, node);

            ObjectNode body = answer.body().deepCopy();
            body.put("jsonrpc", "2.0").set("id", request.get("id"));
            byte[] bytes = body.toString().getBytes(StandardCharsets.UTF_8);
            answer.headers().forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(answer.status(), bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
