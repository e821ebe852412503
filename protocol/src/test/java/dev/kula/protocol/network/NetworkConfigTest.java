package dev.kula.protocol.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkConfigTest {
    @ParameterizedTest
    @CsvSource({
        "http://127.0.0.1:7420, false",
        "http://LOCALHOST, false",
        "http://[::1]:7420, false",
        "https://market.example.org, false",
        "http://market.example.org, true",
        "http://127.0.0.1.example.org, true",
        "http://192.0.2.1, true",
        "http://[2001:db8::1], true"
    })
    void plainHttpToAnotherHostIsExposed(URI coordinator, boolean isExposed) {
        var chain = new ChainConfig(
                new ChainId(1),
                List.of(URI.create("http://127.0.0.1:1")),
                Address.ZERO,
                Bytes32.keccak256("code"),
                0,
                new Finality.Finalized(),
                Duration.ofSeconds(12),
                1000,
                BigInteger.ZERO,
                BigInteger.ONE);
        var network = new NetworkConfig(
                1, Bytes32.keccak256("market"), coordinator, Duration.ofHours(1), List.of(chain), List.of());

        assertThat(network.isCoordinatorExposed()).isEqualTo(isExposed);
    }
}
