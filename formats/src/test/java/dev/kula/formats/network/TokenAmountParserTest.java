package dev.kula.formats.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenAmountParserTest {
    private static final NetworkConfig NETWORK =
            NetworkFile.read(Path.of(System.getProperty("kula.root"), "examples/sepolia.network.json"));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1500.5 ETH",
                "1500,5 eth",
                "1,500.5 ETH",
                "1.500,50ETH",
                " 1\u202f500,5\u00a0ETH\r",
                "1'500.5 ETH",
                "1.5005E+3 ETH"
            })
    void everyHabitOfTypingGivesTheSameAmount(String typed) {
        assertThat(TokenAmountParser.parse("--give", typed, NETWORK).units())
                .isEqualTo(new BigInteger("1500500000000000000000"));
    }

    @Test
    void anAmountWithTwoReadingsIsRefused() {
        assertThatThrownBy(() -> TokenAmountParser.parse("--give", "1,500 ETH", NETWORK))
                .hasMessage("--give \"1,500 ETH\": 1,500 could be 1500 or 1.500; write one of those");
    }
}
