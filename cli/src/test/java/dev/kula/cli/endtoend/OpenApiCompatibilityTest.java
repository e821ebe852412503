package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Today's OpenAPI document beside the last release's. */
@Tag("compatibility")
class OpenApiCompatibilityTest {
    private final JsonNode released = read(KulaBuildUnderTest.releasedCheckout());

    private static JsonNode read(Path checkout) {
        try {
            Path file = checkout.resolve("coordinator/src/main/resources/dev/kula/coordinator/api/openapi.json");
            return Json.read(Files.readString(file), JsonNode.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void nothingReleasedIsRemovedOrChanged() {
        assertThat(OpenApiChanges.between(released, read(KulaProcess.ROOT))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /paths                               | /api/v1/swaps |                      | is gone
            /components/schemas/Offer/properties | salt          |                      | is gone
            /components/schemas/Offer            | type          | "array"              | was "object"
            /components/schemas/Offer            | maxProperties | 3                    | is a new rule
            /components/schemas/Offer            | required      | ["market"]           | has lost "salt"
            /components/schemas/Offer            | required      | ["tip"]              | now demands "tip"
            /paths/~1api~1v1~1swaps/get          | parameters    | [{"required": true}] | now demands
            """)
    void theComparisonFindsABreak(String object, String key, String value, String finding) {
        JsonNode edited = released.deepCopy();
        if (value == null) {
            ((ObjectNode) edited.at(object)).remove(key);
        } else {
            ((ObjectNode) edited.at(object)).set(key, Json.read(value, JsonNode.class));
        }

        assertThat(OpenApiChanges.between(released, edited)).anyMatch(line -> line.contains(finding));
    }
}
