package dev.kula.chain.setup;

import dev.kula.protocol.asset.ChainId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A public chain whose timing Kula knows without asking anyone. Each has a {@code finalized} tag, and nothing weaker is
 * safe there. The sources of the figures are in docs/chains.md.
 *
 * @param toFinality the upper end of the usual time until a block is final
 * @param feeCeilingGwei a fee that only a spike exceeds
 */
record KnownChain(long id, String name, String coin, Duration blockTime, Duration toFinality, long feeCeilingGwei) {
    /** Three epochs of 32 slots. */
    private static final Duration ETHEREUM = Duration.ofSeconds(3 * 32 * 12);
    /** A rollup's block is final once the Ethereum block that holds its batch is. */
    private static final Duration ROLLUP = Duration.ofMinutes(30);

    private static final List<KnownChain> ALL = List.of(
            new KnownChain(1, "Ethereum", "ETH", Duration.ofSeconds(12), ETHEREUM, 100),
            new KnownChain(11155111, "Sepolia", "ETH", Duration.ofSeconds(12), ETHEREUM, 100),
            new KnownChain(560048, "Hoodi", "ETH", Duration.ofSeconds(12), ETHEREUM, 100),
            new KnownChain(10, "Optimism", "ETH", Duration.ofSeconds(2), ROLLUP, 10),
            new KnownChain(11155420, "Optimism Sepolia", "ETH", Duration.ofSeconds(2), ROLLUP, 10),
            new KnownChain(8453, "Base", "ETH", Duration.ofSeconds(2), ROLLUP, 10),
            new KnownChain(84532, "Base Sepolia", "ETH", Duration.ofSeconds(2), ROLLUP, 10),
            new KnownChain(42161, "Arbitrum", "ETH", Duration.ofMillis(250), ROLLUP, 10),
            new KnownChain(421614, "Arbitrum Sepolia", "ETH", Duration.ofMillis(250), ROLLUP, 10),
            new KnownChain(100, "Gnosis", "xDAI", Duration.ofSeconds(5), Duration.ofMinutes(5), 100),
            new KnownChain(137, "Polygon", "POL", Duration.ofSeconds(2), Duration.ofMinutes(2), 3000),
            new KnownChain(56, "BNB Chain", "BNB", Duration.ofSeconds(1), Duration.ofMinutes(1), 20),
            new KnownChain(43114, "Avalanche", "AVAX", Duration.ofSeconds(2), Duration.ofSeconds(10), 200));

    static Optional<KnownChain> of(ChainId chain) {
        return ALL.stream().filter(known -> known.id() == chain.number()).findFirst();
    }

    static Stream<String> coins() {
        return ALL.stream().map(KnownChain::coin);
    }
}
