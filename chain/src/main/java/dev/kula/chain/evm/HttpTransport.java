package dev.kula.chain.evm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.evm.NodeFailureException.Kind;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Posts JSON-RPC calls to one node, within its rate limit. Waiting time and response size are both limited. */
final class HttpTransport {
    private static final int MOST_MEBIBYTES = 16;
    private static final int TOO_MANY_REQUESTS = 429;
    /** EIP-1474's "limit exceeded", which is also sent for a log query with too many results. */
    private static final int LIMIT_EXCEEDED = -32005;
    /** Some providers send a JSON-RPC error, such as that of a log range too wide, under one of these. */
    private static final Set<Integer> REFUSING_STATUSES = Set.of(400, 413, 422);

    private static final Duration USUAL_PAUSE = Duration.ofSeconds(1);
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);
    private static final int SHORTEST_KEY = 6;
    private static final MediaType JSON = MediaType.get("application/json");
    private static final OkHttpClient HTTP =
            new OkHttpClient.Builder().followRedirects(false).build();

    /**
     * Rate limiters are shared, because one process may connect to a node twice and the node counts both connections
     * together.
     */
    private static final Map<URI, RpcRateLimiter> RATE_LIMITERS = new ConcurrentHashMap<>();

    private final URI address;
    private final @Nullable HttpUrl url;
    private final Duration timeout;
    private final Duration longestPause;
    private final OkHttpClient http;
    private final RpcRateLimiter rateLimiter;

    private record Reply(int status, Duration retryAfter, byte[] body) {}

    /**
     * A call waits up to {@code timeout} for the rate limiter, and as long again for its answer. A node's
     * {@code Retry-After} is capped at {@code longestPause}, since a deadline may be near.
     */
    HttpTransport(URI address, Duration timeout, Duration longestPause) {
        this.address = address;
        this.url = HttpUrl.parse(address.toString());
        this.rateLimiter = RATE_LIMITERS.computeIfAbsent(address, unused -> new RpcRateLimiter());
        this.timeout = timeout;
        this.longestPause = longestPause;
        this.http = HTTP.newBuilder().callTimeout(timeout).readTimeout(timeout).build();
    }

    /**
     * Posts a call, and retries it if the node rate-limits it, so that a caller in the middle of a long search need not
     * start again.
     */
    JsonNode post(byte[] call, boolean isSend) throws NodeFailureException {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (awaitTurn(isSend, deadline)) {
            Reply reply = exchange(call);
            if (reply.status() != TOO_MANY_REQUESTS) {
                JsonNode answer = answerIn(reply);
                if (!isRateLimit(answer.path("error"))) {
                    return answer;
                }
            }
            rateLimiter.refused(reply.retryAfter());
        }
        throw new NodeFailureException(
                Kind.RATE_LIMIT, "has a rate limit that allows no call within " + timeout.toSeconds() + " s");
    }

    private boolean awaitTurn(boolean isSend, long deadline) throws NodeFailureException {
        try {
            return rateLimiter.awaitTurn(isSend, deadline);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new NodeFailureException(Kind.UNREACHABLE, "was not asked before Kula stopped");
        }
    }

    private Reply exchange(byte[] call) throws NodeFailureException {
        if (url == null) {
            throw new NodeFailureException(Kind.UNREACHABLE, "is no valid address");
        }
        var request = new Request.Builder().url(url).post(RequestBody.create(call, JSON));
        authorization().ifPresent(header -> request.header("Authorization", header));
        try (Response response = http.newCall(request.build()).execute()) {
            byte[] body = response.isSuccessful() || REFUSING_STATUSES.contains(response.code())
                    ? Objects.requireNonNull(response.body()).byteStream().readNBytes((MOST_MEBIBYTES << 20) + 1)
                    : new byte[0];
            return new Reply(response.code(), retryAfter(response), body);
        } catch (SSLHandshakeException | SSLPeerUnverifiedException e) {
            throw new NodeFailureException(Kind.CERTIFICATE, "offers no TLS certificate that Java trusts");
        } catch (InterruptedIOException e) {
            throw new NodeFailureException(
                    Kind.TIMEOUT, "does not finish an answer within " + timeout.toSeconds() + " s");
        } catch (IOException | IllegalArgumentException e) {
            // OkHttp throws the second for some malformed headers.
            throw new NodeFailureException(Kind.UNREACHABLE, "does not answer");
        }
    }

    private Optional<String> authorization() {
        return url == null || address.getRawUserInfo() == null
                ? Optional.empty()
                : Optional.of(Credentials.basic(url.username(), url.password(), StandardCharsets.UTF_8));
    }

    /** The header holds seconds or a date. */
    private Duration retryAfter(Response response) {
        String seconds = String.valueOf(response.header("Retry-After"));
        Instant date = response.headers().getInstant("Retry-After");
        Duration asked = seconds.matches("[0-9]{1,18}")
                ? Duration.ofSeconds(Long.parseLong(seconds))
                : date == null ? USUAL_PAUSE : Duration.between(Instant.now(), date);
        Duration capped = asked.compareTo(longestPause) > 0 ? longestPause : asked;
        return capped.compareTo(SHORTEST_PAUSE) < 0 ? SHORTEST_PAUSE : capped;
    }

    private static JsonNode answerIn(Reply reply) throws NodeFailureException {
        int status = reply.status();
        if (status == 401 || status == 403) {
            throw new NodeFailureException(Kind.CREDENTIALS, "refuses the key or password, with HTTP " + status);
        }
        if (status / 100 != 2 && !REFUSING_STATUSES.contains(status)) {
            throw new NodeFailureException(Kind.MALFORMED, "answers with HTTP " + status);
        }
        if (reply.body().length > MOST_MEBIBYTES << 20) {
            throw new NodeFailureException(Kind.TOO_LARGE, "sends an answer of over " + MOST_MEBIBYTES + " MiB");
        }
        return RpcResponseValidator.parse(reply.body());
    }

    /** The error code must match as well as the text, because any token can revert with that text. */
    private static boolean isRateLimit(JsonNode error) {
        String message = error.path("message").asText().toLowerCase(Locale.ROOT);
        int code = error.path("code").asInt();
        return code == TOO_MANY_REQUESTS
                || (code == LIMIT_EXCEEDED && (message.contains("rate ") || message.contains("too many requests")));
    }

    /** Removes API keys and passwords from a node's error text, since a provider that rejects one may quote it. */
    String withoutKeys(String text) {
        Stream<String> keys = Stream.of(
                        address.getRawUserInfo(),
                        address.getRawPath(),
                        address.getRawQuery(),
                        address.getUserInfo(),
                        address.getPath(),
                        address.getQuery())
                .filter(Objects::nonNull)
                .flatMap(Pattern.compile("[/&=:]")::splitAsStream)
                .filter(part -> part.length() >= SHORTEST_KEY);
        // A short password is removed only as a whole word. Otherwise it could garble the error phrases that Kula looks
        // for.
        String rest = url == null || url.password().isEmpty()
                ? text
                : text.replaceAll("(?<!\\p{Alnum})" + Pattern.quote(url.password()) + "(?!\\p{Alnum})", "...");
        return Stream.concat(keys, authorization().map(header -> header.substring("Basic ".length())).stream())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .reduce(rest, (left, part) -> left.replace(part, "..."));
    }

    /** Providers put API keys in the path or the query, so only the host is ever shown. */
    @Override
    public String toString() {
        return address.getHost() + (address.getPort() < 0 ? "" : ":" + address.getPort());
    }
}
