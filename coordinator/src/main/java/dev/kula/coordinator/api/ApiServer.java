package dev.kula.coordinator.api;

import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.coordinator.limits.ConnectionLimiter;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;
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

    private final HttpServer http = vertx.createHttpServer(new HttpServerOptions()
            .setHttp2ClearTextEnabled(false)
            .setReadIdleTimeout((int) LONGEST_SILENCE.toSeconds())
            .setMaxWebSocketFrameSize(LARGEST_MESSAGE)
            .setMaxWebSocketMessageSize(LARGEST_MESSAGE)
            .setPerFrameWebSocketCompressionSupported(false)
            .setPerMessageWebSocketCompressionSupported(false));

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
     * @throws UncheckedIOException if it cannot listen on the address
     */
    public URI listen(String host, int port, ClientLimits limits, ApiRouter routes) {
        var limiter = new ConnectionLimiter(vertx, limits);
        try {
            join(http.connectionHandler(limiter::admit)
                    .exceptionHandler(failure -> LOG.debug("a connection failed: {}", failure.getClass()))
                    .requestHandler(routes.router(vertx, limiter, contract))
                    .listen(port, host));
            return new URI("http", null, host, http.actualPort(), null, null, null);
        } catch (CompletionException | URISyntaxException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new UncheckedIOException(
                    "cannot listen on " + host + ":" + port + ": " + cause.getMessage(), new IOException(cause));
        }
    }

    @Override
    public void close() {
        join(vertx.close());
    }

    private static void join(Future<?> future) {
        future.toCompletionStage().toCompletableFuture().join();
    }
}
