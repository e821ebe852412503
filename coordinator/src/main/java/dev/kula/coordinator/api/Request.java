package dev.kula.coordinator.api;

import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.store.PageRequest;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Reads the parts of a request, refusing any that is malformed. */
record Request(RoutingContext context) {
    private static final int DEFAULT_LIMIT = 100;
    private static final int LARGEST_LIMIT = 1000;

    Bytes32 id() {
        return parse("id", Objects.requireNonNull(context.pathParam("id")), Bytes32::parse);
    }

    <T> T body(Class<T> type) {
        String text = Objects.requireNonNullElse(context.body().asString("UTF-8"), "");
        return parse("body", text, json -> {
            T body = Json.read(json, type);
            BodyTypes.check(json);
            return body;
        });
    }

    /** With filters by owner and by one of these states. */
    PageRequest page(List<String> states) {
        allowOnly("owner", "state", "cursor", "limit");
        String state = parameter("state").orElse(null);
        if (state != null && !states.contains(state)) {
            throw malformed("state", "expected one of " + String.join(", ", states));
        }
        Address owner = parameter("owner")
                .map(text -> parse("owner", text, Address::parse))
                .orElse(null);
        return new PageRequest(owner, state, cursor(), limit());
    }

    /** A misspelt filter would otherwise list everything. */
    void allowOnly(String... names) {
        for (String name : context.queryParams().names()) {
            if (!List.of(names).contains(name)) {
                throw malformed(name, "unknown parameter; expected one of " + String.join(", ", names));
            }
        }
    }

    long cursor() {
        String cursor = parameter("cursor").orElse("0");
        if (!cursor.matches("[0-9]{1,18}")) {
            throw malformed("cursor", "expected the \"next\" of an earlier page");
        }
        return Long.parseLong(cursor);
    }

    int limit() {
        int limit = parameter("limit")
                .map(text -> text.matches("[0-9]{1,4}") ? Integer.parseInt(text) : 0)
                .orElse(DEFAULT_LIMIT);
        if (limit < 1 || limit > LARGEST_LIMIT) {
            throw malformed("limit", "expected a number from 1 to " + LARGEST_LIMIT);
        }
        return limit;
    }

    private Optional<String> parameter(String name) {
        return Optional.ofNullable(context.queryParams().get(name)).filter(text -> !text.isEmpty());
    }

    private static <T> T parse(String part, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw malformed(part, String.valueOf(e.getMessage()));
        }
    }

    private static Refusal malformed(String part, String why) {
        return new Refusal(ProblemType.MALFORMED, part + ": " + why);
    }
}
