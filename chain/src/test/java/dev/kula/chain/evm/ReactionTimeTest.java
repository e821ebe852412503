package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.chain.ChainHeads;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Clock;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReactionTimeTest extends BehindFaultyNodes {
    private void assertNeeds(String finality, int seconds) {
        assertThatThrownBy(() -> EvmChain.connect(network(finality, seconds - 1, first), () -> now))
                .hasMessageContaining("too short for eip155:31337")
                .hasMessageEndingWith("needs at least " + seconds);
        assertThat(EvmChain.connect(network(finality, seconds, first), () -> now))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"1, 24", "12, 51", "100, 262"})
    void confirmationsNeedTwiceTheirTimeAndTheRest(String confirmations, int seconds) {
        assertNeeds(confirmations, seconds);
    }

    @Test
    void theFinalizedTagNeedsTwiceTheDistanceBetweenTheNodesHeadsInBlocksOrInTime() {
        mine(70);
        assertNeeds("finalized", 178);

        pass(1000);
        ChainHeads heads = connect(network("finalized", 30, first)).heads();
        assertThatThrownBy(() -> EvmChain.connect(network("finalized", 2000, first), () -> now))
                .hasMessageContaining("takes "
                        + Duration.between(heads.finalized().time(), now).toSeconds() + " s");
    }

    @Test
    void theSlowestChainSetsTheFigure() {
        NetworkConfig network = devnet.network()
                .withChains(chain ->
                        chain.withFinality(new Finality.Confirmations(chain.id().equals(Devnet.SECOND) ? 9 : 8)));

        assertThatThrownBy(() -> EvmChain.connect(network, () -> now))
                .hasMessageContaining("too short for eip155:31338");
    }

    /** The devnet's margin is thinnest at 2 s and 3 s, and grows from there. */
    @ParameterizedTest
    @ValueSource(ints = {0, 2, 3, 4})
    void theDevnetsOwnReactionTimeIsEnough(int blockSeconds) {
        try (Devnet other = Devnet.start(DevnetOptions.DEFAULT.withBlockTime(Duration.ofSeconds(blockSeconds)))) {
            assertThat(EvmChain.connect(other.network(), Clock.systemUTC())).hasSize(2);
        }
    }
}
