package dev.kula.protocol.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.json.Json;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChainConfigTest {
    private static ChainConfig withBlockTime(String seconds) {
        return Json.read("""
                {"id": "eip155:42161", "rpc": ["https://node.example.org"], "htlc": "0x%s", "codeHash": "0x%s",
                 "deployedAt": 1, "finality": "finalized", "blockTime": %s, "pollMillis": 250,
                 "gasReserve": "0", "maxFeePerGas": "1"}
                """.formatted("1".repeat(40), "2".repeat(64), seconds), ChainConfig.class);
    }

    @ParameterizedTest
    @CsvSource({"0.25, 250", "0.001, 1", "1.5, 1500", "10, 10000"})
    void aBlockTimeMayHaveMillisecondsAndIsWrittenAsItWasRead(String seconds, long millis) {
        ChainConfig chain = withBlockTime(seconds);

        assertThat(chain.blockTime()).isEqualTo(Duration.ofMillis(millis));
        assertThat(withBlockTime(millis + "e-3")).isEqualTo(chain);
        assertThat(Json.writeIndented(chain)).contains("\"blockTime\" : " + seconds + ",");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "0.0001", "-1", "1e400", "1e99", "9999999999999", "[1]", "null", "\"0,25\""})
    void anyOtherBlockTimeIsRefusedByName(String seconds) {
        assertThatThrownBy(() -> withBlockTime(seconds)).hasMessageContaining("blockTime");
    }

    @Test
    void aCoinMayBeListedUnderItsOwnSlip44Number() {
        ChainAsset coin = ChainAsset.nativeOf(new ChainId(137));
        var catalog = new AssetCatalog(List.of(new AssetListing("POL", "eip155:137/slip44:966", 18, null)));

        assertThat(catalog.resolve("POL")).isEqualTo(coin).isEqualTo(catalog.resolve("eip155:137/slip44:966"));
        assertThat(catalog.describe(coin).symbol()).isEqualTo("POL");
    }
}
