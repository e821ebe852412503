package dev.kula.coordinator.api;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The API's contract, as it is served. */
final class OpenApi {
    private static final String DOCUMENT = read();

    private OpenApi() {}

    static Reply reply() {
        return Reply.ok(new Reply.Text("application/json", DOCUMENT));
    }

    private static String read() {
        try (InputStream in = Objects.requireNonNull(OpenApi.class.getResourceAsStream("openapi.json"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
