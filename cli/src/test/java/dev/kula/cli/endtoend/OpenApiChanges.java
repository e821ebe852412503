package dev.kula.cli.endtoend;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Lists what a newer OpenAPI document removes from an older one, or changes in it. Additions and prose are free. */
final class OpenApiChanges {
    private static final Set<String> PROSE = Set.of("description", "summary", "info");

    /** The objects whose keys are names, so that a new key adds something and narrows nothing. */
    private static final Pattern NAMES = Pattern.compile(
            "/paths(/[^/]*)?|/components(/[^/]*)?|.*(?<!/properties)/(properties|responses|headers|content)");

    private final JsonNode newer;
    private final Set<String> requestSchemas = new HashSet<>();
    private final List<String> found = new ArrayList<>();

    private OpenApiChanges(JsonNode newer) {
        this.newer = newer;
    }

    /** Each break, as a JSON pointer and what became of it. */
    static List<String> between(JsonNode older, JsonNode newer) {
        var changes = new OpenApiChanges(newer);
        older.findValues("requestBody").forEach(body -> changes.noteRequestSchemas(body, older));
        changes.compare(JsonPointer.empty(), older, newer);
        return changes.found;
    }

    private void noteRequestSchemas(JsonNode schema, JsonNode document) {
        for (String reference : schema.findValuesAsText("$ref")) {
            if (requestSchemas.add(reference.substring(1))) {
                noteRequestSchemas(document.at(reference.substring(1)), document);
            }
        }
    }

    private void compare(JsonPointer at, JsonNode was, JsonNode is) {
        if (is.isMissingNode()) {
            found.add(at + " is gone");
        } else if (was.isObject() && is.isObject()) {
            compareFields(at, was, is);
        } else if (was.isArray() && is.isArray()) {
            compareItems(at, was, is);
        } else if (!was.equals(is)) {
            found.add(at + " was " + was + ", and is " + is);
        }
    }

    private void compareFields(JsonPointer at, JsonNode was, JsonNode is) {
        boolean holdsNames = NAMES.matcher(at.toString()).matches();
        Set<String> keys = new LinkedHashSet<>();
        was.fieldNames().forEachRemaining(keys::add);
        is.fieldNames().forEachRemaining(keys::add);
        for (String key : keys) {
            if (!holdsNames && PROSE.contains(key)) {
                continue;
            }
            if (was.has(key)) {
                compare(at.appendProperty(key), was.get(key), is.path(key));
            } else if (key.equals("parameters") && is.get(key).isArray()) {
                compareItems(at.appendProperty(key), was.path(key), is.get(key));
            } else if (!holdsNames) {
                found.add(at.appendProperty(key) + " is a new rule");
            }
        }
    }

    private void compareItems(JsonPointer at, JsonNode was, JsonNode is) {
        String keyword = at.last().getMatchingProperty();
        if (keyword.equals("anyOf")) {
            IntStream.range(0, was.size()).forEach(n -> compare(at.appendIndex(n), was.get(n), is.path(n)));
            return;
        }
        List<JsonNode> before = was.valueStream().toList();
        List<JsonNode> after = is.valueStream().toList();
        before.stream().filter(item -> !after.contains(item)).forEach(item -> found.add(at + " has lost " + item));
        after.stream()
                .filter(item -> !before.contains(item) && isDemanded(at, keyword, item))
                .forEach(item -> found.add(at + " now demands " + item));
    }

    /** Whether an old client's request would be refused for lacking this. */
    private boolean isDemanded(JsonPointer at, String keyword, JsonNode item) {
        return switch (keyword) {
            case "required" ->
                requestSchemas.stream().anyMatch(schema -> at.toString().startsWith(schema + "/"));
            case "parameters" ->
                (item.has("$ref") ? newer.at(item.get("$ref").asText().substring(1)) : item)
                        .path("required")
                        .asBoolean();
            default -> false;
        };
    }
}
