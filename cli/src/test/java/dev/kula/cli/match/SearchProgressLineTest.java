package dev.kula.cli.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.matching.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class SearchProgressLineTest {
    @Test
    void theLineFollowsTheSearchAndIsWipedAfterIt() {
        var terminal = new StringWriter();

        try (var line = new SearchProgressLine(new PrintWriter(terminal))) {
            line.update(new Progress(Duration.ZERO, 200, new BigDecimal(300)));
            await().until(() -> terminal.toString().endsWith(" s: value 200, bound 300, gap 33.4%"));
            line.update(new Progress(Duration.ZERO, 270, new BigDecimal(300)));
            await().until(() -> terminal.toString().endsWith(" s: value 270, bound 300, gap 10%  "));
        }

        assertThat(terminal.toString()).doesNotContain("\n").containsPattern("\r {50,}\r$");
    }
}
