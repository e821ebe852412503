package dev.kula.chain.evm;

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
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** A JSON-RPC proxy on loopback, in front of a real node, with a fault that a test can change. */
final class FaultyNode implements AutoCloseable {
    /** The part of this node's address that a provider would keep secret. */
    static final String KEY = "s3cr3t-api-key";

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Answers a request, by itself or through the real node. */
    interface Fault {
        Answer answer(ObjectNode request, Function<JsonNode, Answer> real) throws IOException, InterruptedException;
    }

    record Answer(int status, String body) {
        static Answer result(String json) {
            return new Answer(200, "{\"jsonrpc\": \"2.0\", \"id\": 1, \"result\": " + json + "}");
        }

        static Answer error(int status, String message) {
            return new Answer(status, Json.write(Map.of("id", 1, "error", Map.of("code", -32005, "message", message))));
        }
    }

    static final Fault NONE = (request, real) -> real.apply(request);

    private final URI node;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final List<JsonNode> requests = new CopyOnWriteArrayList<>();
    private volatile Fault fault = NONE;

    FaultyNode(URI node) {
        // Otherwise every answer waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        this.node = node;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    static Fault on(String method, Fault fault) {
        return (request, real) -> (request.path("method").asText().equals(method) ? fault : NONE).answer(request, real);
    }

    /** As a node whose newest block is this one. It finds no logs in the blocks that it lacks, and does not say so. */
    static Fault stuckAt(long block) {
        String head = "0x" + Long.toHexString(block);
        return (request, real) -> {
            JsonNode asked = Json.read(request.toString().replace("\"latest\"", '"' + head + '"'), JsonNode.class);
            return switch (asked.path("method").asText()) {
                case "eth_blockNumber" -> Answer.result('"' + head + '"');
                case "eth_getLogs" -> {
                    ((ObjectNode) asked.at("/params/0")).put("toBlock", head);
                    yield real.apply(asked);
                }
                case "eth_getBlockByNumber" ->
                    Long.decode(asked.at("/params/0").asText()) > block ? Answer.result("null") : real.apply(asked);
                case "eth_call", "eth_getTransactionCount" ->
                    Long.decode(asked.at("/params/1").asText()) > block
                            ? Answer.error(200, "header not found")
                            : real.apply(asked);
                default -> real.apply(asked);
            };
        };
    }

    URI rpc() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/v3/" + KEY + "?token=" + KEY);
    }

    void suffers(Fault next) {
        fault = next;
    }

    int timesAsked() {
        return requests.size();
    }

    /** The first parameter of each call of a method. */
    List<JsonNode> asked(String method) {
        return requests.stream()
                .filter(request -> request.path("method").asText().equals(method))
                .map(request -> request.at("/params/0"))
                .toList();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            var request = Json.read(
                    new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8), ObjectNode.class);
            requests.add(request);
            Answer answer = fault.answer(request, this::forward);
            exchange.sendResponseHeaders(answer.status(), 0);
            exchange.getResponseBody().write(answer.body().getBytes(StandardCharsets.UTF_8));
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private Answer forward(JsonNode request) {
        var post = HttpRequest.newBuilder(node)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(request.toString()));
        var response = HTTP.sendAsync(post.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Answer(response.statusCode(), response.body());
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }
}
