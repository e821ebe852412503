package dev.kula.cli.qubo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.qubo.Qubo;
import dev.kula.cli.Kula;
import dev.kula.formats.qubo.QuboFile;
import dev.kula.formats.qubo.QuboSolutionFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuboCommandTest {
    /** 0 and 3 together give -5.5, and either other bit adds to that. */
    private static final String PROBLEM = """
            c two of four
            p qubo 0 5 4 3
            0 0 1.5
            1 1 -2
            2 2 0.25
            3 3 -3
            0 1 4
            0 3 -4
            1 3 0.1
            """;

    @TempDir
    Path folder;

    private String run(int status, String text, String... options) throws IOException {
        var out = new StringWriter();
        Path file = Files.writeString(folder.resolve("a.qubo"), text);
        assertThat(Kula.run(
                        new PrintWriter(out),
                        new PrintWriter(out),
                        Stream.concat(Stream.of("qubo", file.toString(), "--json"), Stream.of(options))
                                .toArray(String[]::new)))
                .as(out.toString())
                .isEqualTo(status);
        return out.toString().strip();
    }

    static Stream<String> spellings() {
        return Stream.of(
                PROBLEM,
                "\uFEFF" + PROBLEM.replace("\n", " \r\n\r\n"),
                PROBLEM.replace(" ", "\t").replace('.', ','),
                PROBLEM.replace("p qubo 0", "  P QUBO unconstrained")
                        .replace("1.5", "+15E-1")
                        .replace("-3", "\u22123"),
                PROBLEM.replace("4 3\n", "4 4\n").replace("0 3 -4", "3 0 -1\n0 3 -3"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void itPrintsTheExactEnergyAndEveryBit(String text) throws IOException {
        assertThat(run(0, text)).isEqualTo("{\"energy\":-5.5,\"bits\":[1,0,0,1,0]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 3 0.1        | ''             | :2: the program line promises 4 nodes and 3 couplers, but the file has 4 and 2
            1 3 0.1        | 0 1 0.1        | :9: 0 1 is on line 7 too
            1 3 0.1        | 1 5 0.1        | :9: a bit is "5", but must be a whole number from 0 to 4
            1 3 0.1        | 1 3 NaN        | :9: the weight: "NaN" is not a number
            1 3 0.1        | 1 3 1,500      | could be 1500 or 1.500
            1 3 0.1        | 1 3 1e999      | within 1e100
            1 3 0.1        | 1 3            | :9: expected two bits and a weight
            p qubo 0 5 4 3 | ''             | :3: expected the program line
            0 5 4 3        | 0 9999999999 4 3 | from 0 to 1000000
            """)
    void aFaultIsNamed(String good, String bad, String message) throws IOException {
        assertThat(run(2, PROBLEM.replace(good, bad))).contains(message);
    }

    @Test
    void maximizeFindsTheHighestEnergyAndKeepsItsSign() throws IOException {
        assertThat(run(0, "p qubo 0 3 3 2\n0 0 -1\n1 1 2.5\n2 2 1\n0 1 4\n1 2 -3\n", "--maximize"))
                .isEqualTo("{\"energy\":5.5,\"bits\":[1,1,0]}");
    }

    @Test
    void whatIsWrittenReadsBackAndACommentStaysOne() throws IOException {
        Qubo qubo = QuboFile.read(Files.writeString(folder.resolve("a.qubo"), PROBLEM), new ArrayList<>());

        Path written = Files.writeString(folder.resolve("b.qubo"), QuboFile.write(qubo, List.of("bit 0: X\n4 4 -9")));

        assertThat(QuboFile.read(written, new ArrayList<>())).isEqualTo(qubo);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "4 bits,  find Min, SubMatrix= 47, -a o, timeout=2592000.0 sec\n1001\n-5.50000 Energy of solution\n0 Number of Partitioned calls, 1 output sample\n",
                "{\"energy\":-5.5,\"bits\":[1,0,0,1]}",
                "1001\nenergy -5.5\n",
                "[1, 0, 0, 1]",
                "1\r\n0\r\n0\r\n1\r\n"
            })
    void aSolutionIsReadAsSolversWriteIt(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("solution"), text);

        assertThat(QuboSolutionFile.read(file, 4, new ArrayList<>()).stream()).containsExactly(0, 3);
        assertThatThrownBy(() -> QuboSolutionFile.read(file, 5, new ArrayList<>()))
                .hasMessageContaining("found 4 bits, but the problem has 5");
    }
}
