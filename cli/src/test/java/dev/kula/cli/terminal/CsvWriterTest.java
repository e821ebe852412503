package dev.kula.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvWriterTest {
    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", "  =1", "\u00a0=1", "\uff1d1"})
    void aFormulaBecomesText(String cell) {
        assertThat(CsvWriter.line(List.of(cell)).replace("\"", "")).isEqualTo("'" + cell);
    }

    @Test
    void textCannotStartAnotherCellOrRow() {
        assertThat(CsvWriter.line(List.of("a\",=1;@b", "\t=1\r\n=2", "1.5", "")))
                .isEqualTo("\"a\"\",'=1;'@b\",\"\\u0009=1\\u000d\\u000a=2\",1.5,");
    }
}
