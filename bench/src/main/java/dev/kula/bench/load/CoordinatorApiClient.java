package dev.kula.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.json.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A client for the coordinator's HTTP API, for low-volume requests. Any error response fails the run. */
record CoordinatorApiClient(URI address) {
    static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    CompletableFuture<String> get(String path) {
        return send(HttpRequest.newBuilder(address.resolve(path)));
    }

    CompletableFuture<String> post(String offer) {
        return send(HttpRequest.newBuilder(address.resolve("/api/v1/offers"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(offer)));
    }

    JsonNode read(String path) {
        return Json.read(get(path).join(), JsonNode.class);
    }

    /** Visits every item on every page of a list. The path must end in ? or &amp;. */
    void forEach(String list, Consumer<JsonNode> action) {
        String cursor = "";
        do {
            JsonNode page = read(list + "limit=1000" + cursor);
            page.path("items").forEach(action);
            cursor = page.hasNonNull("next") ? "&cursor=" + page.path("next").asText() : "";
        } while (!cursor.isEmpty());
    }

    long gauge(String series) {
        return get("/metrics")
                .join()
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .map(line -> Math.round(Double.parseDouble(line.substring(series.length()))))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("the coordinator has no metric " + series));
    }

    private static CompletableFuture<String> send(HttpRequest.Builder builder) {
        HttpRequest request = builder.timeout(PATIENCE).build();
        String what = request.method() + " " + request.uri();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).handle((answer, failure) -> {
            if (failure != null) {
                throw new IllegalStateException(what + " got no answer: " + failure.getMessage(), failure);
            }
            if (answer.statusCode() >= 300) {
                throw new IllegalStateException(what + " was refused: " + answer.body());
            }
            return answer.body();
        });
    }
}
