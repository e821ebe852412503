package dev.kula.coordinator.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.ValidationMessage;
import dev.kula.coordinator.problem.RequestRefusedException;
import io.vertx.ext.web.RoutingContext;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Validates one route's requests against the OpenAPI document. */
record OpenApiOperation(
        JsonNode document,
        Map<String, Parameter> parameters,
        @Nullable JsonSchema body) {

    record Parameter(boolean inPath, boolean isNumber, JsonSchema schema) {
        JsonNode valueOf(String text) {
            return isNumber && text.matches("-?[0-9]{1,200}")
                    ? new BigIntegerNode(new BigInteger(text))
                    : new TextNode(text);
        }
    }

    /** Rejects unknown query parameters on a route that has filters, since a misspelt filter would list everything. */
    void checkParameters(RoutingContext request) {
        List<String> known = parameters.entrySet().stream()
                .filter(each -> !each.getValue().inPath())
                .map(Map.Entry::getKey)
                .toList();
        for (String name : request.queryParams().names()) {
            if (!known.isEmpty() && !known.contains(name)) {
                throw RequestRefusedException.malformed(
                        name, "unknown parameter; expected one of " + String.join(", ", known));
            }
        }
        parameters.forEach((name, parameter) -> {
            String text = parameter.inPath()
                    ? request.pathParam(name)
                    : request.queryParams().get(name);
            if (text != null && !text.isEmpty()) {
                check(name, parameter.schema(), parameter.valueOf(text));
            }
        });
    }

    void checkBody(JsonNode json) {
        check("body", Objects.requireNonNull(body), json);
    }

    private void check(String part, JsonSchema schema, JsonNode value) {
        Set<ValidationMessage> faults = schema.validate(value);
        if (!faults.isEmpty()) {
            ValidationMessage fault = faults.iterator().next();
            String place = fault.getInstanceLocation().toString().replaceFirst("^\\$\\.?", "");
            throw RequestRefusedException.malformed(part, (place.isEmpty() ? "" : place + ": ") + explain(fault));
        }
    }

    /**
     * Words a validation error. A JSON number is never accepted for a string, since an amount sent as a number may have
     * been rounded.
     */
    private String explain(ValidationMessage fault) {
        return switch (fault.getType()) {
            case "type" -> "expected " + describe(fault.getSchemaNode().asText());
            case "enum" ->
                "expected one of "
                        + fault.getSchemaNode()
                                .valueStream()
                                .map(JsonNode::asText)
                                .collect(Collectors.joining(", "));
            case "pattern" ->
                "expected "
                        + document.at(fault.getSchemaLocation().getFragment().getParent() + "/title")
                                .asText("text of the form "
                                        + fault.getSchemaNode().asText());
            case "minimum" -> "expected at least " + fault.getSchemaNode();
            case "maximum" -> "expected at most " + fault.getSchemaNode();
            default -> fault.getError();
        };
    }

    private static String describe(String type) {
        return switch (type) {
            case "string" -> "a string, in quotes";
            case "integer" -> "a whole number, without quotes";
            default -> "an " + type;
        };
    }
}
