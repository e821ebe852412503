package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DropTest {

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
