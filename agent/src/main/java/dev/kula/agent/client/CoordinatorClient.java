package dev.kula.agent.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.ShortId;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.network.MarketDescription;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.network.TrustedCertificates;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.SignedOffer;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * A client for the coordinator's HTTP API. Every method blocks, and may throw {@link CoordinatorException}. Each call
 * has a limit on its time and on the bytes that it reads, across all its pages.
 */
public final class CoordinatorClient {
    private static final int LONGEST_ANSWER = 1 << 20;
    private static final int LONGEST_OFFER = 4 << 20;
    private static final int LONGEST_LISTING = 64 << 20;
    private static final int LONGEST_DETAIL = 1_000;
    private static final Duration USUAL_TIME_LIMIT = Duration.ofSeconds(60);

    private final URI address;
    private final Duration timeLimit;
    private final HttpClient http;

    /** A client for the network's coordinator, which trusts the certificates that the network does. */
    public CoordinatorClient(NetworkConfig network) {
        this(network, USUAL_TIME_LIMIT);
    }

    public CoordinatorClient(NetworkConfig network, Duration timeLimit) {
        this(network.coordinator(), network.caCert(), timeLimit);
    }

    /** A client that trusts only the public authorities. Use the other constructor wherever there is a network file. */
    public CoordinatorClient(URI address) {
        this(address, USUAL_TIME_LIMIT);
    }

    CoordinatorClient(URI address, Duration timeLimit) {
        this(address, null, timeLimit);
    }

    private CoordinatorClient(URI address, @Nullable TrustedCertificates caCert, Duration timeLimit) {
        this.http = SharedHttpClients.trusting(caCert);
        this.address = address;
        this.timeLimit = timeLimit;
    }

    /** What the coordinator at an address says of its market. Check all of it before trading there. */
    public static MarketDescription describeMarket(URI address, @Nullable TrustedCertificates caCert) {
        var client = new CoordinatorClient(address, caCert, USUAL_TIME_LIMIT);
        HttpResponse<byte[]> response = client.send(
                HttpRequest.newBuilder(route(address, "network")).build(), LONGEST_ANSWER, USUAL_TIME_LIMIT);
        if (response.statusCode() == 404) {
            throw new CoordinatorException(address + " describes no market; check the address, or ask the operator"
                    + " to upgrade the coordinator");
        }
        try {
            return Json.read(client.answer(response), MarketDescription.class);
        } catch (MalformedJsonException e) {
            throw new CoordinatorException("the coordinator's description of its market is malformed: "
                    + clip(String.valueOf(e.getMessage())));
        }
    }

    /** What a network's coordinator says of the market, once it is known to be the same one. */
    public static MarketDescription describeMarket(NetworkConfig network) {
        MarketDescription described = describeMarket(network.coordinator(), network.caCert());
        if (!described.market().equals(network.market())) {
            throw new CoordinatorException("the coordinator at " + network.coordinator() + " runs another market");
        }
        return described;
    }

    public void post(SignedOffer offer) {
        submit("POST", "offers", offer);
    }

    public void cancel(OfferCancellation cancellation) {
        submit("DELETE", "offers/" + cancellation.offer(), cancellation);
    }

    private void submit(String method, String route, Object body) {
        HttpRequest request = HttpRequest.newBuilder(route(address, route))
                .method(method, HttpRequest.BodyPublishers.ofString(Json.write(body)))
                .header("Content-Type", "application/json")
                .build();
        answer(send(request, LONGEST_ANSWER, timeLimit));
    }

    /**
     * The coordinator's view of an owner's offers. Show it to the user, but never base a decision about funds on it.
     */
    public List<JsonNode> offersOf(Address owner) {
        return everyPage("offers?owner=" + owner + "&");
    }

    /** The coordinator's view of one offer, if it has one. Nothing in it has been checked. */
    public Optional<JsonNode> offer(Bytes32 id) {
        try {
            return Optional.of(read("offers/" + id, LONGEST_OFFER));
        } catch (CoordinatorException e) {
            if (e.isNotFound()) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** The offers that the coordinator says a short id could stand for. */
    public List<Bytes32> offerIdsLike(ShortId id) {
        return read("ids/" + id.prefix(), LONGEST_ANSWER)
                .path("items")
                .valueStream()
                .filter(item -> item.path("kind").asText().equals("offer"))
                .map(item -> item.path("id").asText())
                .filter(text -> text.matches("0x[0-9a-f]{64}"))
                .map(Bytes32::parse)
                .toList();
    }

    private JsonNode read(String route, int mostBytes) {
        return answer(send(HttpRequest.newBuilder(route(address, route)).build(), mostBytes, timeLimit));
    }

    public List<JsonNode> swaps() {
        return everyPage("swaps?");
    }

    /** The coordinator's status and market. The coordinator answers with an error while it is unhealthy. */
    public JsonNode health() {
        HttpRequest request = HttpRequest.newBuilder(route(address, "").resolve("../../health"))
                .build();
        return answer(send(request, LONGEST_ANSWER, timeLimit));
    }

    /** Asks a route that describes the market, such as {@code book}. Nothing in the answer has been checked. */
    public JsonNode query(String route, Map<String, Object> parameters) {
        String query = parameters.entrySet().stream()
                .map(each ->
                        each.getKey() + "=" + URLEncoder.encode(each.getValue().toString(), StandardCharsets.UTF_8))
                .collect(Collectors.joining("&"));
        return answer(send(
                HttpRequest.newBuilder(route(address, route + "?" + query)).build(), 4 * LONGEST_ANSWER, timeLimit));
    }

    private List<JsonNode> everyPage(String query) {
        List<JsonNode> items = new ArrayList<>();
        String cursor = "";
        long started = System.nanoTime();
        long bytesLeft = LONGEST_LISTING;
        do {
            HttpResponse<byte[]> response = send(
                    HttpRequest.newBuilder(route(address, query + "limit=100" + cursor))
                            .build(),
                    bytesLeft,
                    timeLimit.minusNanos(System.nanoTime() - started));
            bytesLeft -= response.body().length;
            JsonNode page = answer(response);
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

    /**
     * An HTTP request's own timeout covers only the headers, so this waits for the whole exchange and then cancels it.
     */
    private HttpResponse<byte[]> send(HttpRequest request, long mostBytes, Duration wait) {
        CompletableFuture<HttpResponse<byte[]>> exchange =
                http.sendAsync(request, head -> new BoundedBodySubscriber(mostBytes));
        try {
            return exchange.get(wait.toNanos(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            throw new CoordinatorException(explain(e));
        } catch (TimeoutException e) {
            throw new CoordinatorException("the coordinator at " + address + " did not finish its answer within "
                    + timeLimit.toSeconds() + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CoordinatorException("interrupted while waiting for the coordinator");
        } finally {
            exchange.cancel(true);
        }
    }

    private String explain(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof BoundedBodySubscriber.TooLongException) {
                return "the answer of the coordinator at " + address + " is too long";
            }
            if (cause instanceof SSLException) {
                return "TLS to the coordinator at " + address + " failed: " + TlsFailure.explain(cause);
            }
        }
        boolean isCutShort = failure.getCause() instanceof IOException cause
                && !(cause instanceof ConnectException || cause instanceof HttpTimeoutException);
        return "no coordinator answers at " + address + "; is kula coordinator running"
                + (isCutShort && "http".equals(address.getScheme()) ? ", and not at https://?" : "?");
    }

    /** Shortens text from the coordinator before it is logged. */
    static String clip(String detail) {
        return detail.length() <= LONGEST_DETAIL ? detail : detail.substring(0, LONGEST_DETAIL) + "...";
    }

    private JsonNode answer(HttpResponse<byte[]> response) {
        int status = response.statusCode();
        String body = new String(response.body(), StandardCharsets.UTF_8);
        JsonNode document;
        try {
            document = Json.read(body.isBlank() ? "{}" : body, JsonNode.class);
        } catch (MalformedJsonException e) {
            throw new CoordinatorException(address + " does not answer as a Kula coordinator (HTTP " + status + ")");
        }
        if (status >= 300) {
            throw new CoordinatorException(
                    "the coordinator refused: " + clip(document.path("detail").asText("HTTP " + status)),
                    status,
                    document.path("type").asText());
        }
        return document;
    }
}
