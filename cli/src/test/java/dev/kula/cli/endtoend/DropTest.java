package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DropTest {
    private static final int ONE_CHAIN_RINGS = 3;
    private static final int RINGS = 7;

    static Stream<Arguments> drops() {
        return Stream.of("A", "B", "C")
                .flatMap(owner -> Stream.of(
                        Arguments.of(owner + ":accept", "aborted"),
                        Arguments.of(owner + ":lock", "refunded"),
                        Arguments.of(owner + ":release", "refunded"),
                        Arguments.of(owner + ":claim", "settled")));
    }

    @ParameterizedTest
    @MethodSource("drops")
    @Execution(CONCURRENT)
    void theRingEndsAllOrNothingWhoeverVanishesAtWhateverStep(String drop, String end) {
        JsonNode result = CommandResult.kula("demo", "--drop", drop, "--json").json();

        assertThat(CommandResult.each(result.path("swaps"), "state")).containsExactly(end);
        List<String> legs = CommandResult.each(result.at("/swaps/0/legs"), "state");
        List<String> after = CommandResult.each(result.path("balances"), "owner", "asset", "after");
        if (end.equals("settled")) {
            assertThat(legs).containsExactly("claimed", "claimed", "claimed");
            assertThat(after).contains("C ART 1", "B USDC 4500");
        } else {
            assertThat(legs).hasSize(3).isSubsetOf("none", "refunded");
            assertThat(after).contains("A ART 1", "C USDC 4500");
        }
        // Each starts with 1 ether for gas, and spends a little of it.
        assertThat(ether(result, "A")).isEqualTo(end.equals("settled") ? "2.5" : "1.0");
        assertThat(ether(result, "B")).isEqualTo(end.equals("settled") ? "1.0" : "2.5");
    }

    /**
     * One demo holds a ring for each party that can vanish. Rings 0 to 2 have three parties on one chain. Rings 3 to 6 have
     * four on two chains, of which parties 0 and 2 cross.
     */
    @ParameterizedTest
    @CsvSource({
        "accept,  aborted, aborted,  aborted",
        "lock,    aborted, refunded, refunded",
        "release, settled, refunded, settled",
        "claim,   settled, settled,  settled"
    })
    @Execution(CONCURRENT)
    void jointLocksEndAllOrNothingTooAndLockNothingOnOneChain(
            String step, String oneChain, String crossing, String inner, @TempDir Path folder) throws IOException {
        List<Object> command = new ArrayList<>(List.of("demo", ringsIn(folder), "--joint", "--json"));
        IntStream.range(0, RINGS)
                .forEach(ring -> command.addAll(List.of("--drop", nameOf(ring, droppedIn(ring)) + ":" + step)));

        JsonNode result = CommandResult.kula(command.toArray()).json();

        assertThat(result.path("swaps")).hasSize(RINGS);
        List<String> after = CommandResult.each(result.path("balances"), "owner", "asset", "after");
        for (JsonNode swap : result.path("swaps")) {
            int ring = Character.digit(swap.at("/legs/0/from").asText().charAt(1), 10);
            String end = ring < ONE_CHAIN_RINGS ? oneChain : droppedIn(ring) % 2 == 0 ? crossing : inner;
            assertThat(swap.path("state").asText()).as("ring %d", ring).isEqualTo(end);
            for (JsonNode leg : swap.path("legs")) {
                String holder = leg.path(end.equals("settled") ? "to" : "from").asText();
                assertThat(after).contains(holder + " " + leg.path("asset").asText() + " 1");
                if (ring < ONE_CHAIN_RINGS) {
                    assertThat(leg.path("lockTx")).isEqualTo(leg.path("closeTx"));
                    assertThat(leg.path("lockTx").isNull()).isEqualTo(!end.equals("settled"));
                }
            }
        }
    }

    private static int droppedIn(int ring) {
        return ring < ONE_CHAIN_RINGS ? ring : ring - ONE_CHAIN_RINGS;
    }

    private static String nameOf(int ring, int party) {
        return "r" + ring + "p" + party;
    }

    /** An offer, its owner and the token that it gives share a name. The tokens are NFTs, which need few contracts. */
    private static Path ringsIn(Path folder) throws IOException {
        Map<String, Object> assets = new LinkedHashMap<>();
        List<Object> offers = new ArrayList<>();
        for (int ring = 0; ring < RINGS; ring++) {
            int size = ring < ONE_CHAIN_RINGS ? 3 : 4;
            for (int party = 0; party < size; party++) {
                String name = nameOf(ring, party);
                assets.put(
                        name,
                        Map.of(
                                "kind",
                                party == 1 ? "erc1155" : "erc721",
                                "chain",
                                size == 4 && party >= 2 ? 31338 : 31337));
                offers.add(Map.of(
                        "id",
                        name,
                        "owner",
                        name,
                        "give",
                        List.of(Map.of("asset", name, "max", "1")),
                        "want",
                        List.of(Map.of("asset", nameOf(ring, (party + size - 1) % size)))));
            }
        }
        return Files.writeString(folder.resolve("rings.json"), Json.write(Map.of("assets", assets, "offers", offers)));
    }

    private static String ether(JsonNode result, String owner) {
        return result.path("balances")
                .valueStream()
                .filter(row -> row.path("owner").asText().equals(owner)
                        && row.path("asset").asText().equals("ETH"))
                .map(row -> new BigDecimal(row.path("after").asText())
                        .setScale(1, RoundingMode.HALF_UP)
                        .toString())
                .findFirst()
                .orElseThrow();
    }
}
