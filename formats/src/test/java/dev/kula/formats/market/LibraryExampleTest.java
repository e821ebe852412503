package dev.kula.formats.market;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.kula.matching.Matching;
import java.io.File;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LibraryExampleTest {
    /** The class path holds only what a program gets by depending on this module, so no optional dependency. */
    @Test
    void theExampleReadsEveryKindOfMarketWithFourLibraries() throws Exception {
        String classPath = Stream.of(MarketFile.class, Matching.class, JsonFactory.class, CsvReader.class)
                .map(type -> Path.of(URI.create(type.getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toString()))
                        .toString())
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

        Process example = new ProcessBuilder(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        "java/MatchFile.java",
                        "art-for-ether.json",
                        "board-games.txt",
                        "limit-orders.csv")
                .directory(Path.of(System.getProperty("kula.root"), "examples").toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(example.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(example.waitFor()).as(output).isZero();
        assertThat(output)
                .contains("a gives ART to c", "art-for-ether.json: value 13500", "board-games.txt: value 5")
                .containsPattern("limit-orders.csv: value [1-9]");
    }
}
