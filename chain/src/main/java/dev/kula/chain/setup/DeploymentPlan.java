package dev.kula.chain.setup;

import dev.kula.chain.ChainException;
import dev.kula.chain.evm.ContractDeployment;
import dev.kula.chain.evm.KnownContract;
import dev.kula.chain.evm.NodeProbe;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.JointContract;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which contracts one chain has already, and which are to be deployed on it. */
public final class DeploymentPlan {
    private final NodeProbe node;
    private final Map<KnownContract, ContractDeployment.Deployed> deployed = new EnumMap<>(KnownContract.class);
    private final Map<KnownContract, ContractDeployment> pending = new EnumMap<>(KnownContract.class);

    DeploymentPlan(NodeProbe node) {
        this.node = node;
    }

    /** Uses each of these contracts on the chains that have it, and throws if one is on none. */
    static void reuse(KnownContract contract, List<Address> addresses, Collection<DeploymentPlan> plans) {
        for (Address address : addresses) {
            boolean isFound = false;
            for (DeploymentPlan plan : plans) {
                isFound |= plan.reuse(contract, address);
            }
            Require.that(isFound, "none of these chains has Kula's " + contract + " at " + address);
        }
    }

    private boolean reuse(KnownContract contract, Address address) {
        Optional<Bytes32> hash = node.codeHash(address).filter(contract::hasCodeHash);
        hash.ifPresent(known -> deployed.putIfAbsent(
                contract, new ContractDeployment.Deployed(address, known, node.firstBlockOf(address, node.head()))));
        return hash.isPresent();
    }

    /** Prices whichever of these contracts the chains lack, and throws if the payer cannot afford them all. */
    static void price(List<KnownContract> needed, Collection<DeploymentPlan> plans, Supplier<Signer> payer) {
        List<DeploymentPlan> lacking = plans.stream()
                .filter(plan -> !needed.stream().allMatch(plan::has))
                .toList();
        if (lacking.isEmpty()) {
            return;
        }
        Signer signer = payer.get();
        for (DeploymentPlan plan : lacking) {
            needed.stream()
                    .filter(contract -> !plan.has(contract))
                    .forEach(contract ->
                            plan.pending.put(contract, new ContractDeployment(contract, plan.node, signer)));
            ContractDeployment.requireFunds(List.copyOf(plan.pending.values()));
        }
    }

    public ChainId chain() {
        return node.chain();
    }

    public boolean has(KnownContract contract) {
        return deployed.containsKey(contract);
    }

    /** The most that deploying a contract costs, or empty if it is not to be deployed. */
    public Optional<Amount> mostCost(KnownContract contract) {
        return Optional.ofNullable(pending.get(contract))
                .map(each -> new Amount(ChainAsset.nativeOf(chain()), each.mostCost()));
    }

    /** Sends what is to be deployed on every chain. If that fails, the error says how to keep what is there. */
    static void send(Collection<DeploymentPlan> plans, Consumer<String> progress) throws InterruptedException {
        try {
            for (DeploymentPlan plan : plans) {
                for (Map.Entry<KnownContract, ContractDeployment> next : plan.pending.entrySet()) {
                    plan.deployed.put(next.getKey(), next.getValue().send());
                }
                plan.deployed.forEach((contract, at) ->
                        progress.accept("The " + contract + " on " + plan.chain() + " is " + at.address() + "."));
            }
        } catch (ChainException e) {
            String options = plans.stream()
                    .flatMap(DeploymentPlan::optionsToResume)
                    .distinct()
                    .collect(Collectors.joining());
            throw options.isEmpty()
                    ? e
                    : new ChainException(
                            e.getMessage() + "; to keep what is deployed, run this again with" + options, e);
        }
    }

    private Stream<String> optionsToResume() {
        boolean isBetweenContracts = has(KnownContract.HTLC) && pending.containsKey(KnownContract.JOINT_HTLC);
        return Stream.concat(
                deployed.entrySet().stream()
                        .map(each -> (each.getKey() == KnownContract.HTLC ? " --htlc " : " --joint-htlc ")
                                + each.getValue().address()),
                isBetweenContracts ? Stream.of(" --joint") : Stream.empty());
    }

    ContractDeployment.Deployed htlc() {
        return Objects.requireNonNull(deployed.get(KnownContract.HTLC));
    }

    @Nullable
    JointContract joint() {
        ContractDeployment.Deployed joint = deployed.get(KnownContract.JOINT_HTLC);
        return joint == null ? null : joint.asJointContract();
    }
}
