package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StartUpTest {
    @ParameterizedTest
    @ValueSource(strings = {"art-for-ether.json", "board-games.txt"})
    void matchLoadsNothingThatServesOrSettles(String example, @TempDir Path home) {
        String file = KulaProcess.ROOT.resolve("examples").resolve(example).toString();
        var listClasses = Map.of("JAVA_TOOL_OPTIONS", "-Xlog:class+load");

        try (var kula = new KulaProcess(home, listClasses, List.of("match", file, "--json"))) {
            assertThat(kula.succeeds().out().lines())
                    .anyMatch(line -> line.contains(" dev.kula.matching.Matching "))
                    .filteredOn(line ->
                            line.matches(".* (io.vertx|io.netty|org.web3j|com.fasterxml.jackson.databind)\\..*"))
                    .isEmpty();
        }
    }
}
