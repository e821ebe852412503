package dev.kula.chain.setup;

import dev.kula.chain.evm.ContractDeployment;
import dev.kula.chain.evm.KnownContract;
import dev.kula.chain.evm.NodeProbe;
import dev.kula.chain.evm.TokenMetadata;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.MarketDescription;
import dev.kula.protocol.network.MarketDescription.ChainDescription;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns a coordinator's description into a network file. The market's id is the only thing taken on its word. Block
 * times, fee ceilings and gas reserves are the user's own, and the rest is checked on the user's nodes.
 *
 * @param longestReactionTime null for ten times the advised one. A party that vanishes locks funds for a multiple of it.
 * @param trustsPrices whether to keep the reference prices, which decide what warns and which claims go first
 */
public record MarketVerifier(
        List<ChainSurvey> chains, @Nullable Duration longestReactionTime, boolean trustsPrices) {
    private static final int MOST_TIMES_ADVISED = 10;

    /**
     * Checks a market, and adds a warning for each asset that is renamed or left out.
     *
     * @throws UnsafeMarketException if the description is false or unsafe
     * @throws IllegalArgumentException if the user's nodes do not serve exactly the market's chains
     */
    public NetworkConfig verify(MarketDescription market, URI coordinator, List<String> warnings) {
        List<ChainId> needed =
                market.chains().stream().map(ChainDescription::id).toList();
        needed.forEach(id ->
                Require.that(find(id).isPresent(), "the market is on " + needed + "; give a node of " + id + " too"));
        chains.forEach(chain -> Require.that(
                needed.contains(chain.id()),
                "the node at " + chain.node() + " serves " + chain.id() + ", but the market is on " + needed));
        List<ChainConfig> configs = market.chains().stream()
                .map(chain -> verifyChain(chain, market.reactionTime()))
                .toList();
        requireBounded(market.reactionTime());
        return new NetworkConfig(
                NetworkConfig.VERSION,
                market.market(),
                coordinator,
                market.reactionTime(),
                configs,
                verifyAssets(market.assets(), warnings));
    }

    private Optional<ChainSurvey> find(ChainId id) {
        return chains.stream().filter(chain -> chain.id().equals(id)).findFirst();
    }

    private ChainConfig verifyChain(ChainDescription stated, Duration reactionTime) {
        ChainSurvey own = find(stated.id()).orElseThrow();
        ContractDeployment.Deployed htlc = verifyContract(
                own,
                KnownContract.HTLC,
                new ContractDeployment.Deployed(stated.htlc(), stated.codeHash(), stated.deployedAt()));
        JointContract joint = stated.joint();
        if (joint != null) {
            var named = new ContractDeployment.Deployed(joint.address(), joint.codeHash(), joint.deployedAt());
            joint = verifyContract(own, KnownContract.JOINT_HTLC, named).asJointContract();
        }
        ChainSurvey agreed = own.under(stated.finality())
                .orElseThrow(
                        () -> new UnsafeMarketException("its finality on " + own.name() + " is \"" + stated.finality()
                                + "\", which is weaker than \"" + own.finality() + "\""
                                + (KnownChain.of(own.id()).isPresent()
                                        ? ""
                                        : "; if you know that it is enough there, say so with --confirmations")));
        try {
            agreed.requireTimeToReact(reactionTime);
        } catch (IllegalArgumentException tooShort) {
            throw new UnsafeMarketException(String.valueOf(tooShort.getMessage()));
        }
        return agreed.config(htlc).withJoint(joint);
    }

    /** Returns the contract with its true first block, where the user's node can tell it. */
    private static ContractDeployment.Deployed verifyContract(
            ChainSurvey own, KnownContract contract, ContractDeployment.Deployed stated) {
        for (NodeProbe node : own.nodes()) {
            Optional<Bytes32> code = node.codeHash(stated.address());
            if (code.filter(contract::hasCodeHash)
                    .filter(stated.codeHash()::equals)
                    .isEmpty()) {
                throw new UnsafeMarketException(
                        "the coordinator names " + stated.address() + " as the " + contract + " on " + own.name()
                                + ", but the node at " + node + " shows "
                                + code.map(hash -> contract.hasCodeHash(hash)
                                                ? "another code hash than the coordinator states"
                                                : "a contract there that is no " + contract + " known to this release")
                                        .orElse("no contract there"));
            }
        }
        // Locks before deployedAt read as absent, so a late one would hide them.
        if (stated.block() > own.node().head()) {
            throw new UnsafeMarketException("its " + contract + " on " + own.name() + " is said to date from block "
                    + stated.block() + ", which is yet to come");
        }
        return new ContractDeployment.Deployed(
                stated.address(), stated.codeHash(), own.node().firstBlockOf(stated.address(), stated.block()));
    }

    private void requireBounded(Duration reactionTime) {
        Duration longest = longestReactionTime != null
                ? longestReactionTime
                : ChainSurvey.advisedReactionTime(chains).multipliedBy(MOST_TIMES_ADVISED);
        if (reactionTime.compareTo(longest) > 0) {
            throw new UnsafeMarketException(
                    "its reaction time of " + reactionTime.toSeconds() + " s is above " + longest.toSeconds()
                            + " s, and a swap that fails can lock funds for many times that; allow it with --max-reaction-time");
        }
    }

    /** Both of two symbols that look alike are left out, since the coordinator chooses which comes first. */
    private List<AssetListing> verifyAssets(List<AssetListing> stated, List<String> warnings) {
        Set<String> seen = new HashSet<>();
        List<AssetListing> checked = stated.stream()
                .filter(listing -> seen.add(listing.asset()))
                .map(listing -> verifyAsset(listing, warnings))
                .toList();
        // A symbol that is unfit by itself goes first, so that a token called ETH cannot take the coin with it.
        List<AssetListing> fit = withoutObjection(checked, List.of(), warnings);
        return withoutObjection(fit, fit, warnings);
    }

    private static List<AssetListing> withoutObjection(
            List<AssetListing> listings, List<AssetListing> others, List<String> warnings) {
        List<AssetListing> kept = new ArrayList<>();
        for (AssetListing listing : listings) {
            SymbolRules.objection(listing, others)
                    .ifPresentOrElse(
                            why -> warnings.add("leaving out " + listing.asset() + ": " + why
                                    + "; kula asset add can list it under another symbol"),
                            () -> kept.add(listing));
        }
        return kept;
    }

    private AssetListing verifyAsset(AssetListing stated, List<String> warnings) {
        ChainAsset sample = AssetLookup.sampleOf(stated);
        ChainSurvey chain = find(sample.chain())
                .orElseThrow(
                        () -> new UnsafeMarketException("it lists " + stated.asset() + ", on a chain that it lacks"));
        TokenMetadata own;
        try {
            own = AssetLookup.describe(chain.node(), sample);
        } catch (IllegalArgumentException untrue) {
            throw new UnsafeMarketException("it lists " + stated.asset() + ", but " + untrue.getMessage());
        }
        if (own.decimals() != stated.decimals()) {
            throw new UnsafeMarketException("the coordinator gives " + stated.asset() + " " + stated.decimals()
                    + " decimals, but on its chain it has " + own.decimals());
        }
        String symbol = stated.symbol();
        if (AssetLookup.isMisnamed(stated, own)) {
            symbol = AssetLookup.symbolFor(stated.asset(), own);
            warnings.add("the coordinator has another name for " + stated.asset() + ", which calls itself " + symbol
                    + "; using that");
        }
        BigDecimal price = stated.price();
        return new AssetListing(
                symbol,
                stated.asset(),
                own.decimals(),
                trustsPrices && price != null && price.signum() > 0 ? price : null);
    }
}
