package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The OpenAPI document, as a judge of requests and answers. */
final class OpenApiContract {
    private static final String RESOURCE = "dev/kula/coordinator/api/openapi.json";
    private static final JsonSchemaFactory FACTORY = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012);
    private static final JsonSchema ROOT = FACTORY.getSchema(SchemaLocation.of("classpath:" + RESOURCE));
    private static final Map<String, JsonSchema> SCHEMAS = new ConcurrentHashMap<>();
    static final JsonNode DOCUMENT = ROOT.getSchemaNode();

    private OpenApiContract() {}

    static Set<ValidationMessage> faults(String pointer, JsonNode value) {
        assertThat(DOCUMENT.at(pointer).isObject())
                .as("the document has %s", pointer)
                .isTrue();
        return SCHEMAS.computeIfAbsent(pointer, OpenApiContract::schemaAt).validate(value);
    }

    private static JsonSchema schemaAt(String pointer) {
        var path = ROOT.getSchemaLocation().getFragment();
        for (String step : pointer.substring(1).split("/", -1)) {
            path = path.append(step.replace("~1", "/"));
        }
        return ROOT.getSubSchema(path);
    }

    /** Fails unless the document gives this route the answer's status, type and shape. */
    static void check(String method, String path, OnDevnet.Answer answer) {
        String route = path.replaceFirst("\\?.*", "")
                .replaceFirst("(/(offers|swaps|locks))/.+", "$1/{id}")
                .replaceFirst("/ids/.+", "/ids/{prefix}");
        String operation = "/paths/" + route.replace("/", "~1") + "/" + method.toLowerCase(Locale.ROOT);
        String response = operation + "/responses/" + answer.status();
        if (DOCUMENT.at(operation).isMissingNode()) {
            response = "/components/responses/" + (answer.status() == 405 ? "MethodNotAllowed" : "NotFound");
        } else if (DOCUMENT.at(response).has("$ref")) {
            response = DOCUMENT.at(response).path("$ref").asText().substring(1);
        }
        String schema = response + "/content/" + answer.contentType().replace("/", "~1") + "/schema";
        assertThat(faults(schema, answer.body())).as("%s %s", method, path).isEmpty();
    }
}
