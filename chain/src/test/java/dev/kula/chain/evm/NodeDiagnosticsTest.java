package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.chain.SetupCheckResult;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checks that need a clock of the test's own. The rest are tested through {@code kula doctor}. */
class NodeDiagnosticsTest extends BehindNodeProfiles {
    private static SetupCheckResult check(String name, NetworkConfig network, long now) {
        return new NodeDiagnostics(network, network.chains().getFirst(), node.rpc(), () -> Instant.ofEpochSecond(now))
                .run().stream()
                        .filter(each -> each.check().equals(name))
                        .findFirst()
                        .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"-6, WARNING, 6 s ahead", "-5, OK, 0 s old", "20, OK, 20 s old", "21, FAILED, 21 s old"})
    void theNewestBlockIsHeldAgainstTheClock(int age, SetupCheckResult.Status status, String detail) {
        SetupCheckResult clock = check("clock", network(node.rpc()), node.timestamp() + age);

        assertThat(clock.status()).isEqualTo(status);
        assertThat(clock.detail()).contains(detail);
    }

    @Test
    void blocksThatComeMoreSlowlyThanStatedGetAWarning() {
        node.call("anvil_mine", 101, 7200);

        assertThat(check("blocks", network(node.rpc()), node.timestamp()))
                .returns(SetupCheckResult.Status.WARNING, SetupCheckResult::status)
                .returns("one every 7200 s, which is slower than blockTime says", SetupCheckResult::detail);
    }
}
