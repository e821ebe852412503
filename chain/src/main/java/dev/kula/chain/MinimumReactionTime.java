package dev.kula.chain;

import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The shortest reaction time that is safe on a network's chains. With less, a claim could become final too late. */
public final class MinimumReactionTime {
    private static final int BLOCKS_TO_GET_MINED = 3;
    private static final Duration CLOCK_SKEW = Duration.ofSeconds(5);
    private static final Duration RESTART = Duration.ofSeconds(10);

    private MinimumReactionTime() {}

    /**
     * Checks the network's reaction time against its slowest chain.
     *
     * @throws ChainException if it is too short, or if a chain that goes by the {@code finalized} tag does not answer
     */
    public static void require(NetworkConfig network, List<? extends Chain> chains) {
        Need most = chains.stream()
                .map(chain -> new Need(chain.config(), timeToFinality(chain)))
                .max(Comparator.comparingLong(Need::seconds))
                .orElseThrow();
        if (network.reactionTime().toSeconds() < most.seconds()) {
            throw new ChainException(
                    "a reactionTime of " + network.reactionTime().toSeconds() + " s is too short for "
                            + most.chain().id() + ", where a block takes "
                            + most.toFinality().toSeconds()
                            + " s to become final; the network file needs at least " + most.seconds());
        }
    }

    /** The least for one chain whose blocks take this long to come, and to become final. */
    public static Duration of(Duration blockTime, Duration toFinality) {
        Duration afterGrace = toFinality
                .multipliedBy(2)
                .plus(blockTime.multipliedBy(BLOCKS_TO_GET_MINED))
                .plus(CLOCK_SKEW)
                .plus(RESTART);
        // The relayer's grace period takes a sixth of the reaction time, so everything else must fit in five sixths.
        return Duration.ofSeconds(Math.ceilDiv(afterGrace.toMillis() * 6, 5000));
    }

    private static Duration timeToFinality(Chain chain) {
        Duration blockTime = chain.config().blockTime();
        return switch (chain.config().finality()) {
            case Finality.Confirmations(int count) -> blockTime.multipliedBy(count);
            case Finality.Finalized tag -> {
                ChainHeads heads = chain.heads();
                long blocks = heads.latest().number() - heads.finalized().number() + 1;
                yield Collections.max(List.of(
                        blockTime.multipliedBy(blocks),
                        Duration.between(
                                heads.finalized().time(), heads.latest().time())));
            }
        };
    }

    private record Need(ChainConfig chain, Duration toFinality) {
        long seconds() {
            return of(chain.blockTime(), toFinality).toSeconds();
        }
    }
}
