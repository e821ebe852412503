package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.chain.SetupCheckResult;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.RpcAnswer;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks that need a clock or a node of the test's own. The rest are tested through {@code kula doctor}. */
class NodeDiagnosticsTest extends BehindNodeProfiles {
    private static SetupCheckResult check(String name, NetworkConfig network, long now) {
        return new NodeDiagnostics(
                        network,
                        network.chains().getFirst(),
                        network.chains().getFirst().rpc().getFirst(),
                        () -> Instant.ofEpochSecond(now))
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

    @ParameterizedTest
    @ValueSource(strings = {"eth_estimateGas", "eth_call"})
    void aNodeOnWhichNoSeatCouldReleaseFails(String refused) {
        NodeProfile refusing = (call, behind) -> call.method().equals(refused)
                ? RpcAnswer.error(-32601, "the method is not available")
                : new GethNodeProfile().answer(call, behind);
        NetworkConfig network = network(proxy(refusing).rpc());
        var publisher = EvmChain.connectToRead(network, CLOCK)
                .getFirst()
                .publisher(Signer.random(RANDOM), TransactionStore.NOWHERE);
        assertThatThrownBy(() -> publisher.canPayForClaims(1)).hasMessageContaining("not available");

        SetupCheckResult estimates = check("estimates", network, node.timestamp());

        assertThat(estimates.status()).isEqualTo(SetupCheckResult.Status.FAILED);
        assertThat(estimates.detail()).contains("not available");
        assertThat(estimates.remedy()).contains(refused);
    }
}
