package dev.kula.chain.setup;

import dev.kula.chain.ChainException;
import dev.kula.chain.evm.ContractDeployment;
import dev.kula.chain.evm.NodeProbe;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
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
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Opens a market. All that can be checked is checked when it is made, before {@link #deploy} spends anything. */
public final class MarketDeployer {
    private final List<ChainSurvey> chains;
    private final Duration reactionTime;
    private final Map<ChainId, ContractDeployment.Deployed> deployed = new HashMap<>();
    private final Map<ChainId, ContractDeployment> pending = new HashMap<>();

    /**
     * Plans the deployment, or throws {@link IllegalArgumentException}.
     *
     * @param reactionTime null for the advised one
     * @param existing Htlcs to use on the chains that have them, in place of new ones
     * @param payer asked for only if some chain needs a new Htlc
     */
    public MarketDeployer(
            List<ChainSurvey> chains, @Nullable Duration reactionTime, List<Address> existing, Supplier<Signer> payer) {
        this.chains = chains;
        this.reactionTime = reactionTime != null ? reactionTime : ChainSurvey.advisedReactionTime(chains);
        Require.wholeSeconds(this.reactionTime, "the reaction time");
        chains.forEach(chain -> chain.requireTimeToReact(this.reactionTime));
        existing.forEach(this::reuse);
        List<ChainSurvey> bare = chains.stream()
                .filter(chain -> !deployed.containsKey(chain.id()))
                .toList();
        if (!bare.isEmpty()) {
            Signer signer = payer.get();
            bare.forEach(chain -> pending.put(chain.id(), new ContractDeployment(chain.node(), signer)));
        }
    }

    private void reuse(Address htlc) {
        boolean isFound = false;
        for (ChainSurvey chain : chains) {
            NodeProbe node = chain.node();
            Optional<Bytes32> hash = node.codeHash(htlc).filter(ContractDeployment.KNOWN_CODE_HASHES::contains);
            hash.ifPresent(known -> deployed.putIfAbsent(
                    chain.id(), new ContractDeployment.Deployed(htlc, known, node.firstBlockOf(htlc, node.head()))));
            isFound |= hash.isPresent();
        }
        Require.that(isFound, "none of these chains has Kula's Htlc at " + htlc);
    }

    public Duration reactionTime() {
        return reactionTime;
    }

    /** The most that deploying on a chain costs, or empty if it has its Htlc already. */
    public Optional<Amount> mostCost(ChainId chain) {
        return Optional.ofNullable(pending.get(chain))
                .map(each -> new Amount(ChainAsset.nativeOf(chain), each.mostCost()));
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

    /** Deploys what is missing, telling {@code progress} of each Htlc, and returns the network under a new market id. */
    public NetworkConfig deploy(URI coordinator, Consumer<ChainConfig> progress) throws InterruptedException {
        List<ChainConfig> configs = new ArrayList<>();
        for (ChainSurvey chain : chains) {
            ContractDeployment.Deployed contract = deployed.get(chain.id());
            configs.add(chain.config(contract != null ? contract : send(chain, configs)));
            progress.accept(configs.getLast());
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

    private ContractDeployment.Deployed send(ChainSurvey chain, List<ChainConfig> done) throws InterruptedException {
        try {
            return Objects.requireNonNull(pending.get(chain.id())).send();
        } catch (ChainException e) {
            throw done.isEmpty()
                    ? e
                    : new ChainException(
                            e.getMessage() + "; to keep what is deployed, run this again with"
                                    + done.stream()
                                            .map(each -> " --htlc " + each.htlc())
                                            .distinct()
                                            .collect(Collectors.joining()),
                            e);
        }
    }
}
