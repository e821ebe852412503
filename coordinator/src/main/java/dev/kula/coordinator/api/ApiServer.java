package dev.kula.coordinator.api;

import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.coordinator.limits.ConnectionLimiter;
import dev.kula.coordinator.limits.TrustedProxies;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Vert.x and its HTTP server. Creating it is slow and depends on nothing else, so it can overlap the rest of start-up.
 */
public final class ApiServer implements AutoCloseable {
    static final int LARGEST_MESSAGE = 1 << 20;
    private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);
    private static final int WORKERS = 4;
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(5);
    private static final Duration LONGEST_STALL = Duration.ofSeconds(10);

    private final OpenApiDocument contract = new OpenApiDocument();
    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setWorkerPoolSize(WORKERS)
            .setMaxEventLoopExecuteTime(LONGEST_STALL.toNanos())
            .setFileSystemOptions(
                    new FileSystemOptions().setClassPathResolvingEnabled(false).setFileCachingEnabled(false)));

    private final HttpServer http;
    private final String scheme;

    /** Without an identity it serves plain HTTP. */
    public ApiServer(@Nullable TlsIdentity tls) {
        var options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setReadIdleTimeout((int) LONGEST_SILENCE.toSeconds())
                .setMaxWebSocketFrameSize(LARGEST_MESSAGE)
                .setMaxWebSocketMessageSize(LARGEST_MESSAGE)
                .setPerFrameWebSocketCompressionSupported(false)
                .setPerMessageWebSocketCompressionSupported(false);
        if (tls != null) {
            options.setSsl(true).setUseAlpn(false).setKeyCertOptions(tls.options());
        }
        http = vertx.createHttpServer(options);
        scheme = tls == null ? "http" : "https";
    }

    /** Each method and path that is served, such as {@code GET /health}. */
    public List<String> routes() {
        return http.requestHandler() instanceof Router router
                ? router.getRoutes().stream()
                        .filter(route -> route.methods() != null)
                        .flatMap(route -> route.methods().stream().map(method -> method + " " + route.getPath()))
                        .toList()
                : List.of();
    }

    public Vertx vertx() {
        return vertx;
    }

    /**
     * Starts to serve, and returns the address.
     *
     * @throws CannotListenException if it cannot listen on the address
     */
    public URI listen(String host, int port, ClientLimits limits, TrustedProxies proxies, ApiRouter routes) {
        var limiter = new ConnectionLimiter(vertx, limits, proxies);
        try {
            join(http.connectionHandler(limiter::admit)
                    .exceptionHandler(failure -> LOG.debug("a connection failed: {}", failure.getClass()))
                    .requestHandler(routes.router(vertx, limiter, contract))
                    .listen(port, host));
            return new URI(scheme, null, host, http.actualPort(), null, null, null);
        } catch (CompletionException | URISyntaxException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new CannotListenException("cannot listen on " + host + ":" + port + ": " + explain(cause), cause);
        }
    }

    /** Java has one exception for every failure to bind, so only the system's words tell them apart. */
    private static String explain(Throwable failure) {
        String said = String.valueOf(failure.getMessage());
        if (said.contains("in use")) {
            return "the port is in use; stop what listens there, or choose another with --port";
        }
        if (said.contains("Permission denied")) {
            return "this user may not open that port; choose one above 1023 with --port";
        }
        return failure instanceof UnknownHostException || said.contains("assign requested address")
                ? "that is no address of this computer; choose another with --host"
                : said;
    }

    @Override
    public void close() {
        join(vertx.close());
    }

    private static void join(Future<?> future) {
        future.toCompletionStage().toCompletableFuture().join();
    }
}
