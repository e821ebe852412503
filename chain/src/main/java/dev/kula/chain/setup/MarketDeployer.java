package dev.kula.chain.setup;

import dev.kula.chain.evm.KnownContract;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.net.URI;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens a market. All that can be checked is checked when it is made, before {@link #deploy} spends anything. */
public final class MarketDeployer {
    private final List<ChainSurvey> chains;
    private final Duration reactionTime;
    private final Map<ChainId, DeploymentPlan> plans = new LinkedHashMap<>();

    /**
     * The contracts that a new market is to have.
     *
     * @param htlcs Htlcs to use on the chains that have them, in place of new ones
     * @param jointHtlcs the same for the JointHtlc
     * @param hasJointLocks null for yes, unless every chain has its Htlc and no JointHtlc is named. A market can then be
     *     opened with no key and no gas.
     */
    public record Contracts(
            List<Address> htlcs,
            List<Address> jointHtlcs,
            @Nullable Boolean hasJointLocks) {}

    /**
     * Plans the deployment, or throws {@link IllegalArgumentException}.
     *
     * @param reactionTime null for the advised one
     * @param payer asked for only if some chain needs a new contract
     */
    public MarketDeployer(
            List<ChainSurvey> chains, @Nullable Duration reactionTime, Contracts contracts, Supplier<Signer> payer) {
        this.chains = chains;
        this.reactionTime = reactionTime != null ? reactionTime : ChainSurvey.advisedReactionTime(chains);
        Require.wholeSeconds(this.reactionTime, "the reaction time");
        chains.forEach(chain -> chain.requireTimeToReact(this.reactionTime));
        chains.forEach(chain -> plans.put(chain.id(), new DeploymentPlan(chain.node())));
        DeploymentPlan.reuse(KnownContract.HTLC, contracts.htlcs(), plans.values());
        DeploymentPlan.reuse(KnownContract.JOINT_HTLC, contracts.jointHtlcs(), plans.values());
        boolean hasJointLocks = Objects.requireNonNullElse(
                contracts.hasJointLocks(),
                !contracts.jointHtlcs().isEmpty()
                        || !plans.values().stream().allMatch(plan -> plan.has(KnownContract.HTLC)));
        DeploymentPlan.price(
                hasJointLocks ? List.of(KnownContract.values()) : List.of(KnownContract.HTLC), plans.values(), payer);
    }

    public Duration reactionTime() {
        return reactionTime;
    }

    public DeploymentPlan plan(ChainId chain) {
        return Objects.requireNonNull(plans.get(chain));
    }

    /** Each chain's own coin. Where several have one name, the later ones are numbered, as in ETH and ETH2. */
    public List<AssetListing> coins() {
        Map<String, Integer> uses = new HashMap<>();
        List<AssetListing> coins = new ArrayList<>();
        for (ChainSurvey chain : chains) {
            String coin = KnownChain.of(chain.id()).map(KnownChain::coin).orElse(chain.isLocal() ? "ETH" : "COIN");
            int use = uses.merge(coin, 1, Integer::sum);
            coins.add(AssetListing.of(
                    use == 1 ? coin : coin + use, ChainAsset.nativeOf(chain.id()), AssetLookup.COIN_DECIMALS, null));
        }
        return coins;
    }

    /** Deploys what is missing, telling {@code progress} of each contract, and returns the network under a new market id. */
    public NetworkConfig deploy(URI coordinator, Consumer<String> progress) throws InterruptedException {
        DeploymentPlan.send(plans.values(), progress);
        List<ChainConfig> configs = new ArrayList<>();
        for (ChainSurvey chain : chains) {
            DeploymentPlan plan = plan(chain.id());
            configs.add(chain.config(plan.htlc()).withJoint(plan.joint()));
            if (needsMining(chain)) {
                chain.node().mineEverySecond();
            }
        }
        return new NetworkConfig(
                NetworkConfig.VERSION, Bytes32.random(new SecureRandom()), coordinator, reactionTime, configs, coins());
    }

    /** Agents lock nothing on a chain whose newest block is old, so an idle local node must be set to mine. */
    public static boolean needsMining(ChainSurvey chain) {
        return chain.isLocal() && chain.node().minesOnlyOnDemand();
    }
}
