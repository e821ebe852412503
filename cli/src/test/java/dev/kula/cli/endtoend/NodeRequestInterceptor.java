package dev.kula.cli.endtoend;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.function.Predicate;

/** Stands before a node. It shows each request to a test, which says whether it goes on or gets a 503. */
final class NodeRequestInterceptor implements AutoCloseable {
    private final HttpServer server;

    NodeRequestInterceptor(URI node, Predicate<String> passes) {
        try {
            var anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
            server = HttpServer.create(anyPort, 0, "/", exchange -> relay(exchange, node, passes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.start();
    }

    private static void relay(HttpExchange exchange, URI node, Predicate<String> passes) throws IOException {
        try (exchange) {
            byte[] request = exchange.getRequestBody().readAllBytes();
            if (!passes.test(new String(request, StandardCharsets.UTF_8))) {
                exchange.sendResponseHeaders(503, -1);
                return;
            }
            var onward = node.toURL().openConnection();
            onward.setDoOutput(true);
            onward.setRequestProperty("Content-Type", "application/json");
            onward.getOutputStream().write(request);
            exchange.sendResponseHeaders(200, 0);
            onward.getInputStream().transferTo(exchange.getResponseBody());
        }
    }

    URI address() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
