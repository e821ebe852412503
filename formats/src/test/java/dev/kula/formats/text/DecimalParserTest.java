package dev.kula.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1.5 | 1.5
            1,5 | 1.5
            .5 | 0.5
            0,500 | 0.5
            1.500 | 1.5
            1500,250 | 1500.25
            1,500.25 | 1500.25
            1.500,25 | 1500.25
            1,500,000 | 1500000
            1 500 | 1500
            1'500.5 | 1500.5
            1.5E+3 | 1500
            """)
    void aNumberWithOneReadingIsRead(String typed, BigDecimal value) {
        assertThat(DecimalParser.parse(typed)).isEqualByComparingTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,500", "", ".", "-1", "1,50,000", "1.5.5", "1,500,25", "1e999", "0x10"})
    void anyOtherIsRefused(String typed) {
        assertThatThrownBy(() -> DecimalParser.parse(typed)).isExactlyInstanceOf(IllegalArgumentException.class);
    }
}
