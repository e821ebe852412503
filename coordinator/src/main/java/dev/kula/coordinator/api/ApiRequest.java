package dev.kula.coordinator.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.AssetFilter;
import dev.kula.coordinator.store.PageRequest;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Reads the parts of a request, refusing any that is malformed or that the OpenAPI document does not allow. */
record ApiRequest(RoutingContext context, OpenApiOperation operation) {
    private static final int DEFAULT_LIMIT = 100;

    ApiRequest {
        operation.checkParameters(context);
    }

    Bytes32 id() {
        return parse("id", Objects.requireNonNull(context.pathParam("id")), Bytes32::parse);
    }

    /** The first digits of an id. */
    String prefix() {
        String prefix = Objects.requireNonNull(context.pathParam("prefix"));
        if (!prefix.matches("(0x)?[0-9a-fA-F]{8,64}")) {
            throw RequestRefusedException.malformed("prefix", "expected 8 to 64 hexadecimal digits");
        }
        return prefix;
    }

    /** Parses the body. The type's own checks run before the schema's, since their errors are more helpful. */
    <T> T body(Class<T> type) {
        String text = Objects.requireNonNullElse(context.body().asString("UTF-8"), "");
        JsonNode tree = parse("body", text, json -> Json.read(json, JsonNode.class));
        if (!tree.isObject()) {
            throw RequestRefusedException.malformed("body", "expected an object");
        }
        T body = parse("body", text, json -> Json.read(tree, type));
        operation.checkBody(tree);
        return body;
    }

    PageRequest page() {
        return new PageRequest(
                parameter("owner", Address::parse).orElse(null),
                parameter("state", Function.identity()).orElse(null),
                parameter("asset", AssetFilter::parse).stream().toList(),
                parameter("order", "newest"::equals).orElse(false),
                parameter("cursor", Long::parseLong).orElse(0L),
                parameter("limit", Integer::parseInt).orElse(DEFAULT_LIMIT));
    }

    <T> Optional<T> parameter(String name, Function<String, T> parser) {
        return Optional.ofNullable(context.queryParams().get(name))
                .filter(text -> !text.isEmpty())
                .map(text -> parse(name, text, parser));
    }

    private static <T> T parse(String part, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw RequestRefusedException.malformed(part, String.valueOf(e.getMessage()));
        }
    }
}
