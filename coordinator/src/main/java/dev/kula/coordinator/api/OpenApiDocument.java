package dev.kula.coordinator.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonMetaSchema;
import com.networknt.schema.JsonNodePath;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.NonValidationKeyword;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The OpenAPI document. It is served to clients, and requests are validated against it. */
final class OpenApiDocument {
    /**
     * The whole document is loaded as a JSON schema so that its references resolve. OpenAPI's own keywords are ignored.
     */
    private static final JsonMetaSchema DIALECT = JsonMetaSchema.builder(JsonMetaSchema.getV202012())
            .unknownKeywordFactory((keyword, context) -> new NonValidationKeyword(keyword))
            .build();

    private final JsonSchema root = JsonSchemaFactory.getInstance(
                    SpecVersion.VersionFlag.V202012, factory -> factory.metaSchema(DIALECT))
            .getSchema(SchemaLocation.of("classpath:dev/kula/coordinator/api/openapi.json"));
    private final JsonNode document = root.getSchemaNode();

    ApiResponse reply() {
        return ApiResponse.ok(document);
    }

    /** Finds an operation. The path is in Vert.x's form, with {@code :id}. */
    OpenApiOperation operation(String method, String path) {
        JsonNode operation =
                document.path("paths").path(path.replaceAll(":(\\w+)", "{$1}")).path(method.toLowerCase(Locale.ROOT));
        Map<String, OpenApiOperation.Parameter> parameters = new LinkedHashMap<>();
        for (JsonNode reference : operation.path("parameters")) {
            String pointer = pointerOf(reference);
            JsonNode parameter = document.at(pointer);
            parameters.put(
                    parameter.path("name").asText(),
                    new OpenApiOperation.Parameter(
                            parameter.path("in").asText().equals("path"),
                            parameter.at("/schema/type").asText().equals("integer"),
                            schemaAt(pointer + "/schema")));
        }
        JsonNode body = operation.at("/requestBody/content/application~1json/schema");
        return new OpenApiOperation(document, parameters, body.isMissingNode() ? null : schemaAt(pointerOf(body)));
    }

    private static String pointerOf(JsonNode reference) {
        return reference.path("$ref").asText().substring(1);
    }

    private JsonSchema schemaAt(String pointer) {
        JsonNodePath path = root.getSchemaLocation().getFragment();
        for (String step : pointer.substring(1).split("/", -1)) {
            path = path.append(step);
        }
        return root.getSubSchema(path);
    }
}
