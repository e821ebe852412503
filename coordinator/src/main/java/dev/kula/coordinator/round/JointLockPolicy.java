package dev.kula.coordinator.round;

import dev.kula.chain.ChainException;
import dev.kula.coordinator.swap.StepTimeouts;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToCoordinator.ContractOnChain;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.JointPlanner;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether a swap gets joint locks. One that does not settles with a lock for each leg. */
public final class JointLockPolicy {
    private static final Logger LOG = LoggerFactory.getLogger(JointLockPolicy.class);

    /** A party sends a lock by itself only within its gas budget, which by default pays for about this many legs. */
    private static final int MOST_LEGS_WITHOUT_RELAYER = 8;

    private final NetworkConfig network;
    private final StepTimeouts windows;
    private final BiPredicate<Address, ContractOnChain> announced;
    private final BiPredicate<ChainId, List<Address>> isRelayed;
    private final BiPredicate<Address, Amount> isApproved;

    /**
     * Creates a policy.
     *
     * @param announced whether an owner's agent takes joint locks in a contract
     * @param isRelayed whether the chain has a relayer with the budget to lock a leg for each of these senders
     * @param isApproved as {@link Chain#isApproved}
     */
    public JointLockPolicy(
            NetworkConfig network,
            StepTimeouts windows,
            BiPredicate<Address, ContractOnChain> announced,
            BiPredicate<ChainId, List<Address>> isRelayed,
            BiPredicate<Address, Amount> isApproved) {
        this.network = network;
        this.windows = windows;
        this.announced = announced;
        this.isRelayed = isRelayed;
        this.isApproved = isApproved;
    }

    /** The proposal with joint locks if it can have them, or else as it is. */
    Proposal apply(Proposal plain, Instant now) {
        if (network.chains().stream().allMatch(chain -> chain.joint() == null)) {
            return plain;
        }
        Map<Leg, Boolean> mayJoin = new HashMap<>();
        return JointPlanner.plan(
                        plain,
                        network,
                        windows.lockBy(plain, now),
                        leg -> mayJoin.computeIfAbsent(leg, unknown -> mayJoin(plain.ownerOf(leg.from()), leg)))
                .filter(joint -> joint.jointGroups().stream().allMatch(lock -> canBeMade(joint, lock)))
                .orElse(plain);
    }

    /**
     * Whether an offer could get an inner seat, and so trade with no gas: it gives and wants a token on one chain whose
     * joint locks its agent takes. A relay may lead to any token.
     */
    boolean mayBeInner(Offer offer) {
        return network.chains().stream()
                .map(ChainConfig::id)
                .anyMatch(chain -> hasTokenOn(chain, offer.give())
                        && hasTokenOn(chain, offer.want())
                        && network.jointContract(chain)
                                .filter(contract -> announced.test(offer.owner(), new ContractOnChain(chain, contract)))
                                .isPresent());
    }

    private static boolean hasTokenOn(ChainId chain, List<OfferLine> side) {
        return side.stream()
                .anyMatch(line -> !(line.asset() instanceof ChainAsset asset)
                        || (asset.kind() != AssetKind.NATIVE && asset.chain().equals(chain)));
    }

    /** An ERC-1155 can only be approved as a whole, which an agent never does unasked. */
    private boolean mayJoin(Address sender, Leg leg) {
        if (!(leg.asset() instanceof ChainAsset asset)
                || network.jointContract(asset.chain()).isEmpty()) {
            return false;
        }
        try {
            return asset.kind() != AssetKind.ERC1155 || isApproved.test(sender, new Amount(asset, leg.amount()));
        } catch (ChainException e) {
            LOG.debug("a leg keeps a lock of its own, since its approval cannot be read: {}", e.getMessage());
            return false;
        }
    }

    /** Every seat must be able to read the proposal, even one that has no leg in the lock. */
    private boolean canBeMade(Proposal joint, JointLayout.Group lock) {
        List<Leg> legs = lock.legs().stream().map(joint.legs()::get).toList();
        ChainId chain = ((ChainAsset) legs.getFirst().asset()).chain();
        var contract = new ContractOnChain(chain, lock.contract());
        return joint.seats().stream().allMatch(seat -> announced.test(seat.owner(), contract))
                && (legs.size() <= MOST_LEGS_WITHOUT_RELAYER
                        || isRelayed.test(
                                chain,
                                legs.stream()
                                        .map(leg -> joint.ownerOf(leg.from()))
                                        .toList()));
    }
}
