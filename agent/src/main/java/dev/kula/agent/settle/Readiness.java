package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatState;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.Network;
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
import java.util.function.Function;
import java.util.stream.Stream;

/** The checks that need the agent's nodes: their heads are fresh, and the wallet has the funds and the gas. */
final class Readiness {
    private final Network network;
    private final Chains chains;
    private final InstantSource clock;

    Readiness(Network network, Chains chains, InstantSource clock) {
        this.network = network;
        this.chains = chains;
        this.clock = clock;
    }

    /**
     * Runs the timed checks at the later of wall and chain time, then checks the funds.
     *
     * @param others the wallet's other live seats, whose gas is spoken for, and their funds until they are locked
     */
    Verdict check(Proposal proposal, int seat, List<SeatState> others, Function<Instant, Verdict> timed) {
        List<ChainAsset> outgoing = assets(proposal.outgoing(seat), others, SeatState::outgoingLegs);
        List<ChainAsset> incoming = assets(proposal.incoming(seat), others, SeatState::incomingLegs);
        if (outgoing.size() > Proposal.MOST_LIVE_LEGS_AN_OWNER || incoming.size() > Proposal.MOST_LIVE_LEGS_AN_OWNER) {
            return new Verdict.Refused("the wallet has too many legs under way");
        }
        List<ChainId> used = Stream.concat(proposal.outgoing(seat).stream(), proposal.incoming(seat).stream())
                .map(leg -> ((ChainAsset) leg.asset()).chain())
                .distinct()
                .toList();
        try {
            List<Instant> heads = used.stream()
                    .map(chain -> chains.get(chain).heads().latest().time())
                    .toList();
            Instant now = Collections.max(List.of(clock.instant(), Collections.max(heads)));
            return Verdict.require(
                            !Collections.min(heads).plus(network.oldestHead()).isBefore(now),
                            "the newest block of one of the agent's nodes is stale")
                    .and(() -> timed.apply(now))
                    .and(() -> {
                        Map<ChainAsset, BigInteger> needed = new LinkedHashMap<>();
                        proposal.outgoing(seat)
                                .forEach(leg -> needed.merge((ChainAsset) leg.asset(), leg.amount(), BigInteger::add));
                        for (ChainId chain : used) {
                            BigInteger gas =
                                    chains.get(chain).gasToSettle(countOn(chain, outgoing), countOn(chain, incoming));
                            needed.merge(ChainAsset.nativeOf(chain), gas, BigInteger::add);
                        }
                        return holds(proposal.seats().get(seat).owner(), needed, others);
                    });
        } catch (ChainException e) {
            return new Verdict.Refused("one of the agent's nodes does not answer");
        }
    }

    /** Balances are read before locks, so a lock mined in between is never counted twice. */
    private Verdict holds(Address owner, Map<ChainAsset, BigInteger> needed, List<SeatState> others) {
        Map<Asset, BigInteger> spare = new HashMap<>();
        needed.forEach((asset, units) ->
                spare.put(asset, chains.get(asset.chain()).balance(owner, asset).subtract(units)));
        List<Terms> locking = new ArrayList<>();
        for (SeatState other : others) {
            if (other instanceof SeatState.Accepted) {
                other.outgoingLegs()
                        .forEach(leg ->
                                spare.computeIfPresent(leg.asset(), (asset, left) -> left.subtract(leg.amount())));
            } else if (other instanceof SeatState.Locking seat) {
                seat.outgoing().stream()
                        .filter(lock -> spare.containsKey(lock.amount().asset()))
                        .forEach(locking::add);
            }
        }
        Readings readings = chains.read(locking);
        locking.stream()
                .filter(lock -> readings.of(lock).latest() == LockState.NONE)
                .forEach(
                        lock -> spare.merge(lock.amount().asset(), lock.amount().units(), BigInteger::subtract));
        return Verdict.each(
                spare.entrySet(),
                left -> Verdict.require(
                        left.getValue().signum() >= 0,
                        "the wallet holds too little " + left.getKey() + " for the swap and its gas"));
    }

    private static List<ChainAsset> assets(
            List<Leg> own, List<SeatState> others, Function<SeatState, List<Leg>> legsOf) {
        return Stream.concat(own.stream(), others.stream().flatMap(other -> legsOf.apply(other).stream()))
                .map(leg -> (ChainAsset) leg.asset())
                .toList();
    }

    private static int countOn(ChainId chain, List<ChainAsset> assets) {
        return (int)
                assets.stream().filter(asset -> asset.chain().equals(chain)).count();
    }
}
