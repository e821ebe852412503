package dev.kula.chain.setup;

import dev.kula.chain.ChainException;
import dev.kula.chain.evm.KnownContract;
import dev.kula.chain.evm.NodeProbe;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Gives an open market a JointHtlc on each chain that has none. Nothing is spent before {@link #install}. */
public final class JointContractInstaller {
    private final NetworkConfig network;
    private final Map<ChainId, DeploymentPlan> plans = new LinkedHashMap<>();

    /**
     * Plans the deployment through the network's own nodes, or throws {@link IllegalArgumentException}.
     *
     * @param existing JointHtlcs to use on the chains that have them, in place of new ones
     * @param payer asked for only if some chain needs a new one
     */
    public JointContractInstaller(NetworkConfig network, List<Address> existing, Supplier<Signer> payer) {
        this.network = network;
        for (ChainConfig chain : network.chains()) {
            if (chain.joint() == null) {
                plans.put(chain.id(), new DeploymentPlan(nodeOf(chain)));
            }
        }
        if (!plans.isEmpty()) {
            DeploymentPlan.reuse(KnownContract.JOINT_HTLC, existing, plans.values());
            DeploymentPlan.price(List.of(KnownContract.JOINT_HTLC), plans.values(), payer);
        }
    }

    /** The first node that answers. It must show the market's own Htlc, since a local chain's id says little. */
    private static NodeProbe nodeOf(ChainConfig chain) {
        List<ChainException> failures = new ArrayList<>();
        for (URI address : chain.rpc()) {
            try {
                var node = new NodeProbe(address);
                Require.that(
                        node.chain().equals(chain.id())
                                && node.codeHash(chain.htlc()).equals(Optional.of(chain.codeHash())),
                        "the node at " + node + " does not serve " + chain);
                return node;
            } catch (ChainException e) {
                failures.add(e);
            }
        }
        throw failures.getFirst();
    }

    /** One for each chain that the network file gives no JointHtlc. */
    public List<DeploymentPlan> plans() {
        return List.copyOf(plans.values());
    }

    /** Returns the same market, with a JointHtlc on every chain. */
    public NetworkConfig install(Consumer<String> progress) throws InterruptedException {
        DeploymentPlan.send(plans.values(), progress);
        return network.withChains(chain -> {
            DeploymentPlan plan = plans.get(chain.id());
            return plan == null ? chain : chain.withJoint(plan.joint());
        });
    }
}
