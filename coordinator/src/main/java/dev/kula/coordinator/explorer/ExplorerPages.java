package dev.kula.coordinator.explorer;

import dev.kula.coordinator.limits.ConnectionLimiter;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** Serves the explorer's files. Each has its own fixed route, so a request can never choose a resource path. */
public final class ExplorerPages {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'";
    private static final String CYTOSCAPE = "/META-INF/resources/webjars/cytoscape/3.33.1/dist/cytoscape.esm.min.mjs";
    private static final List<String> MODULES = List.of(
            "api",
            "assets",
            "chart",
            "copy",
            "dom",
            "feed",
            "graph",
            "ladder",
            "lists",
            "main",
            "market",
            "offer",
            "pair",
            "places",
            "ring",
            "search",
            "swap",
            "tables",
            "terms",
            "time",
            "timeline",
            "transaction",
            "waiting",
            "words");

    private ExplorerPages() {}

    public static void mount(Router router) {
        serve(router, "/", "text/html", "index.html");
        serve(router, "/explorer/style.css", "text/css", "style.css");
        serve(router, "/explorer/icon.svg", "image/svg+xml", "icon.svg");
        serve(router, "/explorer/cytoscape.js", "text/javascript", CYTOSCAPE);
        MODULES.forEach(name -> serve(router, "/explorer/" + name + ".js", "text/javascript", name + ".js"));
    }

    private static void serve(Router router, String path, String type, String resource) {
        String text = read(resource);
        router.get(path).handler(request -> {
            request.response()
                    .putHeader("Content-Security-Policy", POLICY)
                    .putHeader("X-Content-Type-Options", "nosniff")
                    .putHeader("Cache-Control", "no-cache");
            ConnectionLimiter.answer(request, 200, type + "; charset=utf-8", text);
        });
    }

    private static String read(String resource) {
        try (InputStream in = Objects.requireNonNull(ExplorerPages.class.getResourceAsStream(resource), resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
