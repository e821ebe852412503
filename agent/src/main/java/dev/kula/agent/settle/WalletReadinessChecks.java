package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatState;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The checks that need the agent's nodes: their newest blocks are recent, and the wallet has the funds, the gas and the
 * capacity for more legs.
 */
final class WalletReadinessChecks {
    private final Signer signer;
    private final NetworkConfig network;
    private final Chains chains;
    private final LiveSeatCommitments commitments;
    private final InstantSource clock;

    WalletReadinessChecks(
            Signer signer, NetworkConfig network, Chains chains, LiveSeatCommitments commitments, InstantSource clock) {
        this.signer = signer;
        this.network = network;
        this.chains = chains;
        this.commitments = commitments;
        this.clock = clock;
    }

    /**
     * Runs the time-dependent checks at the later of wall and chain time, then checks the funds.
     *
     * @param others the wallet's other live seats. Their gas is reserved, and so are their funds until they are locked.
     */
    Verdict check(Proposal proposal, int seat, List<SeatState> others, Function<Instant, Verdict> timed) {
        // A seat that gave up claims nothing, and needs gas only to take back what it locked.
        List<SeatState> paying = others.stream()
                .filter(other -> other.drawsOnOffers() || commitments.stillHoldsFunds(other))
                .toList();
        List<SeatState> paid = others.stream().filter(SeatState::drawsOnOffers).toList();
        if (assets(proposal.outgoing(seat), paying.stream(), SeatState::outgoingLegs)
                                .size()
                        > Proposal.MOST_LIVE_LEGS_AN_OWNER
                || assets(proposal.incoming(seat), paid.stream(), SeatState::incomingLegs)
                                .size()
                        > Proposal.MOST_LIVE_LEGS_AN_OWNER) {
            return new Verdict.Refused("the wallet has too many legs under way");
        }
        List<ChainId> used = Stream.concat(proposal.outgoing(seat).stream(), proposal.incoming(seat).stream())
                .map(leg -> ((ChainAsset) leg.asset()).chain())
                .distinct()
                .toList();
        try {
            List<Instant> heads = used.stream()
                    .map(chain -> chains.get(chain).latest().time())
                    .toList();
            Instant now = Collections.max(List.of(clock.instant(), Collections.max(heads)));
            return Verdict.require(
                            !Collections.min(heads).plus(network.oldestHead()).isBefore(now),
                            "the newest block of one of the agent's nodes is stale")
                    .and(() -> timed.apply(now))
                    .and(() -> hasFundsAndGas(proposal, seat, used, paying, paid, others));
        } catch (ChainException e) {
            return new Verdict.Refused("one of the agent's nodes does not answer");
        }
    }

    /** An inner seat claims nothing and locks by a signature, so it needs gas only for approvals that no permit can give. */
    private Verdict hasFundsAndGas(
            Proposal proposal,
            int seat,
            List<ChainId> used,
            List<SeatState> paying,
            List<SeatState> paid,
            List<SeatState> others) {
        List<Leg> unapproved = unapproved(proposal, seat, others);
        if (unapproved.stream().anyMatch(leg -> ((ChainAsset) leg.asset()).kind() == AssetKind.ERC1155)) {
            return new Verdict.Refused(
                    "an ERC-1155 in a joint lock needs a standing approval; kula wallet approve gives one");
        }
        boolean isInner = proposal.isInner(seat);
        Predicate<SeatState> isCrossing = other -> !other.isInner();
        List<ChainAsset> outgoing = assets(
                isInner ? unapproved : proposal.outgoing(seat),
                paying.stream().filter(isCrossing),
                SeatState::outgoingLegs);
        List<ChainAsset> incoming = assets(
                isInner ? List.of() : proposal.incoming(seat),
                paid.stream().filter(isCrossing),
                SeatState::incomingLegs);
        return holds(signer.address(), needs(proposal.outgoing(seat), used, outgoing, incoming), others)
                .and(() -> Verdict.each(
                        used,
                        chain -> Verdict.require(
                                countOn(chain, incoming) <= chains.get(chain).mostLegsToClaim(),
                                "the wallet has more legs under way than " + chain + " could pay out in time")));
    }

    /** The seat's legs in joint locks that only a transaction could approve. */
    private List<Leg> unapproved(Proposal proposal, int seat, List<SeatState> others) {
        List<Leg> joint = proposal.jointOutgoing(seat);
        return joint.stream()
                .filter(leg -> {
                    ChainAsset asset = (ChainAsset) leg.asset();
                    Chain chain = chains.get(asset.chain());
                    var total = new Amount(
                            asset,
                            joint.stream()
                                    .filter(each -> each.asset().equals(asset))
                                    .map(Leg::amount)
                                    .reduce(
                                            commitments
                                                    .jointTotal(asset, others)
                                                    .units(),
                                            BigInteger::add)
                                    .min(OfferLine.UNLIMITED));
                    return !chain.isApproved(signer.address(), total)
                            && chain.permit(
                                            signer,
                                            total,
                                            Objects.requireNonNull(proposal.joint())
                                                    .lockBy())
                                    .isEmpty();
                })
                .toList();
    }

    /** The balances that the wallet needs: this seat's own amounts, and gas for every live seat. */
    private Map<ChainAsset, BigInteger> needs(
            List<Leg> own, List<ChainId> used, List<ChainAsset> outgoing, List<ChainAsset> incoming) {
        Map<ChainAsset, BigInteger> needed = new LinkedHashMap<>();
        own.forEach(leg -> needed.merge((ChainAsset) leg.asset(), leg.amount(), BigInteger::add));
        for (ChainId id : used) {
            Chain chain = chains.get(id);
            ChainAsset coin = ChainAsset.nativeOf(id);
            BigInteger gas = chain.gasToSettle(countOn(id, outgoing), countOn(id, incoming));
            // Another agent with the same key may need gas for claims, so a lock of the native coin always leaves some.
            BigInteger kept = needed.containsKey(coin)
                    ? gas.max(chain.config().gasReserve().shiftRight(1))
                    : gas;
            needed.merge(coin, kept, BigInteger::add);
        }
        return needed;
    }

    /** A lock that is mined during the count is counted twice, so a shortfall is confirmed by counting again. */
    private Verdict holds(Address owner, Map<ChainAsset, BigInteger> needed, List<SeatState> others) {
        Verdict first = count(owner, needed, others);
        return first.passed() || others.isEmpty() ? first : count(owner, needed, others);
    }

    /** Locks are read before balances. In the other order, one that is mined in between would not be counted at all. */
    private Verdict count(Address owner, Map<ChainAsset, BigInteger> needed, List<SeatState> others) {
        Map<Asset, BigInteger> owed = new HashMap<>(needed);
        List<LockTerms> toCome = new ArrayList<>();
        for (SeatState other : others) {
            if (other instanceof SeatState.Planned planned) {
                toCome.addAll(commitments.locksToCome(planned));
            } else {
                other.outgoingLegs().forEach(leg -> owed.merge(leg.asset(), leg.amount(), BigInteger::add));
            }
        }
        toCome.removeIf(lock -> !needed.containsKey(lock.amount().asset()));
        LockReadings readings = chains.read(toCome);
        toCome.stream()
                .filter(lock -> readings.of(lock).latest() == LockState.NONE)
                .forEach(lock -> owed.merge(lock.amount().asset(), lock.amount().units(), BigInteger::add));
        return Verdict.each(
                needed.keySet(),
                asset -> Verdict.require(
                        chains.get(asset.chain()).balance(owner, asset).compareTo(owed.get(asset)) >= 0,
                        "the wallet holds too little " + asset + " for the swap and its gas"));
    }

    private static List<ChainAsset> assets(
            List<Leg> own, Stream<SeatState> others, Function<SeatState, List<Leg>> legsOf) {
        return Stream.concat(own.stream(), others.flatMap(other -> legsOf.apply(other).stream()))
                .map(leg -> (ChainAsset) leg.asset())
                .toList();
    }

    private static int countOn(ChainId chain, List<ChainAsset> assets) {
        return (int)
                assets.stream().filter(asset -> asset.chain().equals(chain)).count();
    }
}
