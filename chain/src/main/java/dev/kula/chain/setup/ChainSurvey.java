package dev.kula.chain.setup;

import dev.kula.chain.ChainException;
import dev.kula.chain.MinimumReactionTime;
import dev.kula.chain.evm.ContractDeployment;
import dev.kula.chain.evm.NodeProbe;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One chain as the user's own nodes show it, with the settings that are safe there. Nothing in it comes from a
 * coordinator.
 *
 * @param finality the weakest that is safe
 * @param toFinality the upper end of the usual time until a block is final by that rule
 * @param isLocal whether it is a development chain, which no other node can reorganise
 */
public record ChainSurvey(
        List<NodeProbe> nodes,
        Duration blockTime,
        Finality finality,
        Duration toFinality,
        BigInteger maxFeePerGas,
        boolean isLocal) {
    private static final BigInteger GWEI = BigInteger.TEN.pow(9);
    private static final long USUAL_CEILING_GWEI = 100;
    private static final BigInteger FEE_HEADROOM = BigInteger.valueOf(5);
    /** An approval, a lock and a claim, with some to spare. */
    private static final BigInteger RESERVED_GAS = BigInteger.valueOf(1_000_000);
    /** Time for a person to notice that an agent has stopped. */
    private static final Duration LEAST_PUBLIC_REACTION_TIME = Duration.ofMinutes(10);

    /**
     * Asks each node which chain it serves. Several nodes of one chain back each other up, in the order given.
     *
     * @param confirmations what the user takes as final on a chain that Kula does not know, in place of its tag
     */
    public static List<ChainSurvey> of(List<URI> addresses, Finality.@Nullable Confirmations confirmations) {
        return addresses.stream()
                .distinct()
                .map(NodeProbe::new)
                .collect(Collectors.groupingBy(NodeProbe::chain, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(nodes -> survey(nodes, confirmations))
                .toList();
    }

    private static ChainSurvey survey(List<NodeProbe> nodes, Finality.@Nullable Confirmations confirmations) {
        NodeProbe node = nodes.getFirst();
        Require.that(
                nodes.size() == 1
                        || nodes.stream()
                                        .flatMap(each -> each.instance().stream())
                                        .distinct()
                                        .count()
                                <= 1,
                "the local nodes at " + nodes + " are separate chains with the one id "
                        + node.chain().number() + "; start each with a --chain-id of its own");
        Optional<KnownChain> known = KnownChain.of(node.chain());
        BigInteger ceiling = GWEI.multiply(
                        BigInteger.valueOf(known.map(KnownChain::feeCeilingGwei).orElse(USUAL_CEILING_GWEI)))
                .max(node.fees().max().multiply(FEE_HEADROOM));
        if (known.isPresent()) {
            Duration blockTime = known.get().blockTime();
            Duration lag = node.finalityLag(blockTime)
                    .orElseThrow(() -> new ChainException("the node at " + node + " serves no finalized block, which "
                            + known.get().name() + " needs; use another node"));
            return new ChainSurvey(
                    nodes,
                    blockTime,
                    new Finality.Finalized(),
                    Collections.max(List.of(lag, known.get().toFinality())),
                    ceiling,
                    false);
        }
        boolean isLocal = node.isDevelopmentNode();
        Duration blockTime = isLocal
                ? node.miningInterval().orElse(Duration.ofSeconds(1))
                : node.blockTime()
                        .orElseThrow(() ->
                                new ChainException(node.chain() + " has too few blocks to time; try again later"));
        if (isLocal || confirmations != null) {
            var rule = Objects.requireNonNullElse(confirmations, new Finality.Confirmations(1));
            return new ChainSurvey(nodes, blockTime, rule, blockTime.multipliedBy(rule.count()), ceiling, isLocal);
        }
        Duration lag = node.finalityLag(blockTime)
                .orElseThrow(() -> new IllegalArgumentException("Kula does not know " + node.chain()
                        + ", and its node serves no finalized block; say what is final there with --confirmations"));
        // One reading may fall at the low end of a swing, which on Ethereum is two thirds of the high end.
        return new ChainSurvey(
                nodes, blockTime, new Finality.Finalized(), lag.multipliedBy(3).dividedBy(2), ceiling, false);
    }

    public NodeProbe node() {
        return nodes.getFirst();
    }

    public ChainId id() {
        return node().chain();
    }

    /** The chain's id, with its name if Kula knows it. */
    public String name() {
        return id()
                + KnownChain.of(id()).map(known -> " (" + known.name() + ")").orElse(isLocal ? " (local)" : "");
    }

    /** The same chain under another rule, or empty if that rule is weaker. */
    Optional<ChainSurvey> under(Finality rule) {
        return switch (rule) {
            case Finality.Confirmations(int count) ->
                finality instanceof Finality.Confirmations(int least) && count >= least
                        ? Optional.of(with(rule, blockTime.multipliedBy(count)))
                        : Optional.empty();
            case Finality.Finalized tag ->
                finality.equals(tag)
                        ? Optional.of(this)
                        : node().finalityLag(blockTime)
                                .filter(lag -> lag.compareTo(toFinality) >= 0)
                                .map(lag -> with(rule, lag));
        };
    }

    private ChainSurvey with(Finality rule, Duration time) {
        return new ChainSurvey(nodes, blockTime, rule, time, maxFeePerGas, isLocal);
    }

    /** Throws {@link IllegalArgumentException} if a claim might not become final here within the time. */
    void requireTimeToReact(Duration reactionTime) {
        Duration least = MinimumReactionTime.of(blockTime, toFinality);
        Require.that(
                reactionTime.compareTo(least) >= 0,
                "a reaction time of " + reactionTime.toSeconds() + " s is too short for " + name() + ", which needs "
                        + least.toSeconds() + " s");
    }

    /** Twice the least of the slowest chain, in whole minutes, which leaves room for a slow node or a fee spike. */
    static Duration advisedReactionTime(List<ChainSurvey> chains) {
        return chains.stream()
                .flatMap(chain -> Stream.of(
                        MinimumReactionTime.of(chain.blockTime, chain.toFinality)
                                .multipliedBy(2),
                        chain.isLocal ? Duration.ZERO : LEAST_PUBLIC_REACTION_TIME))
                .map(time -> Duration.ofMinutes(Math.ceilDiv(time.toSeconds(), 60)))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** The wei that matching leaves in a wallet, which pays for one swap at the fee ceiling. */
    public BigInteger gasReserve() {
        return maxFeePerGas.multiply(RESERVED_GAS);
    }

    ChainConfig config(ContractDeployment.Deployed contract) {
        return new ChainConfig(
                id(),
                nodes.stream().map(NodeProbe::address).toList(),
                contract.address(),
                contract.codeHash(),
                contract.block(),
                finality,
                blockTime,
                Math.clamp(blockTime.toMillis() / 3, isLocal ? 200 : 1000, 4000),
                gasReserve(),
                maxFeePerGas);
    }
}
