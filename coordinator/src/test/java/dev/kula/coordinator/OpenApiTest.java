package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.SignedOffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@link OnDevnet#send} holds every answer in every test to the document. These tests hold the rest of it. */
class OpenApiTest extends OnDevnet {
    private static final List<String> ODD_VALUES = List.of(
            "null",
            "true",
            "0",
            "7",
            "-1",
            "1.5",
            "2147483648",
            "4294967296",
            "1099511627776",
            "\"\"",
            "\"7\"",
            "\"-1\"",
            "\"1e3\"",
            "\"0x12\"",
            "[]",
            "[1]",
            "[null]",
            "{}");

    @Test
    void itServesTheDocumentWhichHasEveryRouteAndProblem(@TempDir Path folder) {
        assertThat(get("/openapi.json")).isEqualTo(OpenApiContract.DOCUMENT);
        List<String> described = OpenApiContract.DOCUMENT
                .path("paths")
                .propertyStream()
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .map(method -> method.getKey().toUpperCase(Locale.ROOT) + " "
                                + path.getKey().replaceAll("\\{(\\w+)}", ":$1")))
                .toList();

        try (var parts = new CloseableStack()) {
            var wiring = new CoordinatorFactory(CoordinatorSettings.of(network, folder.resolve("other.db")), parts);
            wiring.start();
            assertThat(wiring.server().routes())
                    .filteredOn(OpenApiTest::isApi)
                    .containsExactlyInAnyOrderElementsOf(
                            described.stream().filter(OpenApiTest::isApi).toList());
        }
        for (ProblemType type : ProblemType.values()) {
            assertThat(OpenApiContract.DOCUMENT.at("/components/responses").findValues("schema"))
                    .filteredOn(schema -> schema.at("/properties/status/const").asInt() == type.status())
                    .flatMap(schema -> schema.at("/properties/type/enum")
                            .valueStream()
                            .map(JsonNode::asText)
                            .toList())
                    .contains(type.uri());
        }
    }

    /** The rest are the explorer's files. */
    private static boolean isApi(String route) {
        return route.matches("\\w+ /(api/.*|health|metrics)");
    }

    @Test
    void theServerRefusesEveryBodyThatTheDocumentRefuses() {
        Signer owner = wallet(x);
        SignedOffer signed = offer(x, 10, y).by(owner);
        Bytes32 id = place(signed);

        assertThat(refusedMutants("POST", "/offers", "SignedOffer", Json.tree(signed)))
                .isGreaterThan(400);
        assertThat(refusedMutants(
                        "DELETE", "/offers/" + id, "Cancellation", Json.tree(OfferCancellation.of(id, owner))))
                .isGreaterThan(30);
        send("POST", "/api/v1/offers", Json.write(signed).replace("\"max\":\"10\"", "\"max\":10"))
                .assertProblem(400, "malformed", "offer.give[0].max: expected a string");
    }

    private int refusedMutants(String method, String path, String name, JsonNode body) {
        String schema = "/components/schemas/" + name;
        assertThat(OpenApiContract.faults(schema, body)).isEmpty();
        List<JsonNode> refused = mutants(body).stream()
                .filter(mutant -> !OpenApiContract.faults(schema, mutant).isEmpty())
                .toList();
        refused.forEach(mutant -> assertThat(
                        send(method, "/api/v1" + path, mutant.toString()).status())
                .as("%s", mutant)
                .isEqualTo(400));
        return refused.size();
    }

    /** Every tree that differs in one place: a value replaced or retyped, or a field dropped or added. */
    private static List<JsonNode> mutants(JsonNode node) {
        List<JsonNode> all = new ArrayList<>();
        ODD_VALUES.forEach(
                value -> all.add(Json.read("[" + value + "]", JsonNode.class).get(0)));
        if (node instanceof ObjectNode object) {
            all.add(object.deepCopy().put("extra", "1"));
            object.forEachEntry((name, value) -> {
                all.add(object.deepCopy().without(name));
                mutants(value).forEach(mutant -> all.add(object.deepCopy().set(name, mutant)));
            });
        } else if (node instanceof ArrayNode array && !array.isEmpty()) {
            mutants(array.get(0)).forEach(mutant -> all.add(array.arrayNode().add(mutant)));
        } else {
            Stream.of("%s", " %s", "%s ", "%sz")
                    .forEach(form -> all.add(new TextNode(form.replace("%s", node.asText()))));
        }
        return all;
    }

    @Test
    void theServerAndTheDocumentAgreeOnParameters() {
        Map<String, String> routes = Map.of(
                "owner",
                "/offers?owner=",
                "offerState",
                "/offers?state=",
                "swapState",
                "/swaps?state=",
                "cursor",
                "/rounds?cursor=",
                "limit",
                "/swaps?limit=",
                "id",
                "/locks/");
        List<String> texts = List.of(
                "0",
                "1",
                "1000",
                "1001",
                "-1",
                "1.5",
                "open",
                "OPEN",
                "settled",
                "0x12",
                "9".repeat(19),
                "0x" + "a".repeat(40),
                "0x" + "g".repeat(40),
                "0x" + "a".repeat(64));

        routes.forEach((parameter, route) -> texts.forEach(text -> {
            boolean number = parameter.equals("limit") && text.matches("-?[0-9.]+");
            JsonNode value = number ? Json.read(text, JsonNode.class) : new TextNode(text);
            boolean allowed = OpenApiContract.faults("/components/parameters/" + parameter + "/schema", value)
                    .isEmpty();
            assertThat(send("GET", "/api/v1" + route + text, "").status() != 400)
                    .as(route + text)
                    .isEqualTo(allowed);
        }));
    }
}
