package dev.kula.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class BenchTest {
    private final StringWriter out = new StringWriter();

    @Test
    void aComparisonGivesEachSolverARowWithRatios() {
        assertThat(bench("match items:100 --caps 0 --solvers best,or-tools --repeat-for 0s"))
                .isZero();

        assertThat(out.toString())
                .hasLineCount(4)
                .containsPattern("items:100 \\| none \\| best \\| \\d+ \\(proven\\) \\| 100.0%")
                .containsPattern("or-tools \\| \\d+ \\(proven\\) \\| 100.0% \\| [\\d.,]+ \\([\\d.]+x\\)");
    }

    @Test
    void thePlotHasAPointForEachSolverAndCap() throws Exception {
        assertThat(bench("plot items:100 --caps 2,3,8 --time-limit 20ms")).isZero();

        var svg = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(out.toString())));
        assertThat(svg.getElementsByTagName("circle").getLength()).isEqualTo(6);
    }

    @Test
    void aSmallLoadRunSettlesASwapKeepsItsOffersAndMatchesThem() {
        int status = bench("load --offers 40 --owners 4 --connections 4 --rings 1 --time 0s"
                + " --jvm-option=-XX:TieredStopAtLevel=1 --jvm-option=-XX:+UseSerialGC");

        assertThat(status).as(out.toString()).isZero();
        assertThat(out.toString())
                .containsPattern("swaps settled \\| [\\d,]+ a minute: 1 in")
                .containsPattern("after kill -9 \\| (\\d\\d) of \\1 acknowledged offers are open")
                .containsPattern("the fullest round \\| ([4-9]\\d|[\\d,]{3,}) offers")
                .containsPattern("4 connected, sent [1-9]\\d* proposals");
    }

    @Test
    void tabuSearchMeetsCpSatsOptimumOnSmallQubos() {
        assertThat(bench("qubo dense portfolio --size 12 --seeds 1 --time-limit 500ms"))
                .isZero();

        assertThat(out.toString().lines().skip(2))
                .hasSize(2)
                .allMatch(row -> row.matches(".* \\| (-[\\d,]+) \\| \\1 \\| 100.000% \\|"));
    }

    @Test
    void anUnknownMarketIsRefusedBeforeAnyRun() {
        assertThat(bench("match items:100 closed:100")).isEqualTo(2);
        assertThat(out.toString()).contains("closed:100 is no file").hasLineCount(1);
    }

    private int bench(String line) {
        var writer = new PrintWriter(out);
        return Bench.commandLine().setOut(writer).setErr(writer).execute(line.split(" "));
    }
}
