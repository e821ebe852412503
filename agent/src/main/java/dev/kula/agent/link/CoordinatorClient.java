package dev.kula.agent.link;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.offer.Cancellation;
import dev.kula.protocol.offer.SignedOffer;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The coordinator's HTTP API. Every method blocks, and may throw {@link CoordinatorException}. */
public final class CoordinatorClient {
    static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();

    private final URI address;

    public CoordinatorClient(URI address) {
        this.address = address;
    }

    public void post(SignedOffer offer) {
        send("POST", "offers", HttpRequest.BodyPublishers.ofString(Json.write(offer)));
    }

    public void cancel(Cancellation cancellation) {
        send("DELETE", "offers/" + cancellation.offer(), HttpRequest.BodyPublishers.ofString(Json.write(cancellation)));
    }

    /** The coordinator's view of an owner's offers. It is fit to show, and no ground for a decision about funds. */
    public List<JsonNode> offersOf(Address owner) {
        return everyPage("offers?owner=" + owner + "&");
    }

    public List<JsonNode> swaps() {
        return everyPage("swaps?");
    }

    private List<JsonNode> everyPage(String query) {
        List<JsonNode> items = new ArrayList<>();
        String cursor = "";
        do {
            JsonNode page = send("GET", query + "limit=100" + cursor, HttpRequest.BodyPublishers.noBody());
            page.path("items").forEach(items::add);
            cursor = page.hasNonNull("next")
                    ? "&cursor=" + URLEncoder.encode(page.path("next").asText(), StandardCharsets.UTF_8)
                    : "";
        } while (!cursor.isEmpty());
        return items;
    }

    static URI route(URI address, String route) {
        return URI.create(address.toString().replaceFirst("/+$", "") + "/api/v1/" + route);
    }

    private JsonNode send(String method, String route, HttpRequest.BodyPublisher body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(route(address, route))
                .method(method, body)
                .timeout(Duration.ofSeconds(60));
        if (body.contentLength() > 0) {
            request.header("Content-Type", "application/json");
        }
        try {
            return answer(HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString()));
        } catch (IOException e) {
            throw new CoordinatorException("no coordinator answers at " + address + "; is kula coordinator running?");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CoordinatorException("interrupted while waiting for the coordinator");
        }
    }

    private JsonNode answer(HttpResponse<String> response) {
        int status = response.statusCode();
        JsonNode document;
        try {
            document = Json.read(response.body().isBlank() ? "{}" : response.body(), JsonNode.class);
        } catch (MalformedJsonException e) {
            throw new CoordinatorException(address + " does not answer as a Kula coordinator (HTTP " + status + ")");
        }
        if (status >= 300) {
            throw new CoordinatorException(
                    "the coordinator refused: " + document.path("detail").asText("HTTP " + status),
                    status,
                    document.path("type").asText());
        }
        return document;
    }
}
