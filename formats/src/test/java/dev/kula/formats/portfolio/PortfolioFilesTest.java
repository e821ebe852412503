package dev.kula.formats.portfolio;

import static dev.kula.formats.SampleNetwork.ETH;
import static dev.kula.formats.SampleNetwork.EUR;
import static dev.kula.formats.SampleNetwork.NAMES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.portfolio.ReturnForecast;
import dev.kula.formats.SampleNetwork;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortfolioFilesTest {
    private static final String TARGETS = "asset,weight\nETH,62.5%\nEURé,37.5%\n";
    private static final String OUTLOOK = "asset,return,ETH,EURé\nEURé,-1.5%,-0.002,0.01\nETH,0.2,0.5,-0.002\n";

    @TempDir
    Path folder;

    private Path save(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("a.csv"), bytes);
    }

    private Path save(String text) throws IOException {
        return save(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void targetsAndOutlooksMeanTheSameHoweverTheyWereSaved() {
        assertThat(SampleNetwork.savedForms(TARGETS))
                .allSatisfy(bytes -> assertThat(TargetWeightsFile.read(save(bytes), NAMES, new ArrayList<>()))
                        .isEqualTo(Map.of(ETH, new BigDecimal("0.625"), EUR, new BigDecimal("0.375"))));
        assertThat(Stream.concat(
                        SampleNetwork.savedForms(OUTLOOK),
                        SampleNetwork.savedForms(OUTLOOK.replace("0.5,-0.002", "0.5,"))))
                .allSatisfy(bytes -> assertThat(ExpectedReturnsFile.read(save(bytes), NAMES, new ArrayList<>()))
                        .isEqualTo(new ReturnForecast(
                                List.of(ETH, EUR),
                                List.of(0.2, -0.015),
                                List.of(List.of(0.5, -0.002), List.of(-0.002, 0.01)))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            37.5%  | 3.75%  | the weights add up to 66.2%
            37.5%  | 99.4   | the weights add up to
            37.5%  | -37.5% | :3: weight is -37.5%
            EURé   | eth    | :3: "eth" has a weight already
            EURé   | EUR    | :3: asset: no asset is called "EUR"
            weight | wieght | did you mean "weight"?
            """)
    void aFaultInTheTargetsIsNamed(String good, String bad, String message) {
        assertThatThrownBy(() -> TargetWeightsFile.read(save(TARGETS.replace(good, bad)), NAMES, new ArrayList<>()))
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.5,-0.002 | 0.5,0.002   | differs from its mirror image
            ETH,0.2    | ETH,5       | :3: return is 5, but others have a percent sign
            -0.002     | 0.3         | more than their variances allow
            0.5,       | -0.5,       | :3: the variance of "ETH" is negative
            0.5,       | ,           | :3: ETH is empty
            ETH,0.2,   | ETH,,       | :3: return is empty
            ETH,0.2    | DAI,0.2     | :3: "DAI" has a row but no column
            ETH,0.2,0.5,-0.002 | ''  | :1: "ETH" has a column but no row
            """)
    void aFaultInAnOutlookIsNamed(String good, String bad, String message) {
        assertThatThrownBy(() -> ExpectedReturnsFile.read(save(OUTLOOK.replace(good, bad)), NAMES, new ArrayList<>()))
                .hasMessageContaining(message);
    }
}
