package dev.kula.protocol.swap;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.OfferFill;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A swap with deadlines. Seats and legs are numbered by their place in these lists.
 *
 * <p>The constructor checks only that it is well formed. Each agent checks for itself whether it is safe.
 *
 * @param leader the seat that releases its secret last
 * @param reactionTime the step between deadlines
 * @param joint null if every leg has a lock of its own. Only an agent that announced joint locks can read another.
 */
public record Proposal(
        Bytes32 market,
        Bytes32 salt,
        List<Seat> seats,
        List<Leg> legs,
        int leader,
        Duration reactionTime,
        @JsonSetter(nulls = Nulls.SET) @Nullable JointLayout joint) {
    public static final int MOST_SEATS = 64;
    public static final int MOST_LOCKS = 64;
    public static final int MOST_LEGS = 1024;
    /**
     * The most legs that an owner may have in each direction across its live swaps. It bounds the transactions queued
     * ahead of a claim.
     */
    public static final int MOST_LIVE_LEGS_AN_OWNER = 128;

    private static final Bytes32 TYPE_HASH = Bytes32.keccak256(
            "Proposal(bytes32 market,bytes32 salt,Seat[] seats,Leg[] legs,uint8 leader,uint32 reactionTime)" + Leg.TYPE
                    + Seat.TYPE);

    private static final Bytes32 JOINT_TYPE_HASH = Bytes32.keccak256(
            "JointProposal(bytes32 market,bytes32 salt,Seat[] seats,Leg[] legs,uint8 leader,uint32 reactionTime,JointLayout joint)"
                    + JointLayout.Group.TYPE + JointLayout.TYPE + Leg.TYPE + Seat.TYPE);

    public Proposal {
        seats = List.copyOf(seats);
        legs = List.copyOf(legs);
        Require.that(seats.size() >= 2 && seats.size() <= MOST_SEATS, "a swap has 2 to 64 seats");
        Require.that(legs.size() <= MOST_LEGS, "a swap has at most 1,024 legs and relays");
        Require.that(
                legs.stream().filter(leg -> !leg.isRelay()).count() <= MOST_LOCKS,
                "a swap has at most 64 legs on chain");
        Require.that(leader >= 0 && leader < seats.size(), "the leader is one of the seats");
        Require.wholeSeconds(reactionTime, "reactionTime");
        requireConnected(seats, legs);
        if (joint != null) {
            List<Seat> seated = seats;
            joint.requireFits(seats, legs, leader, offer -> seatOf(seated, offer));
        }
    }

    public Proposal(Bytes32 market, Bytes32 salt, List<Seat> seats, List<Leg> legs, int leader, Duration reactionTime) {
        this(market, salt, seats, legs, leader, reactionTime, null);
    }

    private static void requireConnected(List<Seat> seats, List<Leg> legs) {
        List<Bytes32> offers =
                seats.stream().flatMap(seat -> seat.offers().stream()).toList();
        Require.that(Set.copyOf(offers).size() == offers.size(), "an offer has one seat");
        Set<Bytes32> trading =
                legs.stream().flatMap(leg -> Stream.of(leg.from(), leg.to())).collect(Collectors.toSet());
        Require.that(trading.containsAll(offers), "every seated offer has a leg");
        Set<Integer> paying = new HashSet<>();
        Set<Integer> paid = new HashSet<>();
        for (Leg leg : legs) {
            int from = seatOf(seats, leg.from());
            int to = seatOf(seats, leg.to());
            if (leg.isRelay()) {
                Require.that(from == to && !leg.from().equals(leg.to()), "a relay joins two offers of one seat");
            } else {
                Require.that(
                        !seats.get(from).owner().equals(seats.get(to).owner()), "an owner never trades with itself");
                paying.add(from);
                paid.add(to);
            }
        }

        Require.that(paying.size() == seats.size() && paid.size() == seats.size(), "every seat gives and receives");
    }

    private static int seatOf(List<Seat> seats, Bytes32 offer) {
        for (int seat = 0; seat < seats.size(); seat++) {
            if (seats.get(seat).offers().contains(offer)) {
                return seat;
            }
        }
        throw new IllegalArgumentException("offer " + offer + " has no seat");
    }

    /** The swap's id, which every acceptance signs. */
    public Bytes32 id() {
        AbiEncoder struct = AbiEncoder.struct(joint == null ? TYPE_HASH : JOINT_TYPE_HASH)
                .add(market)
                .add(salt)
                .addAll(seats, (encoder, seat) -> encoder.add(seat.structHash()))
                .addAll(legs, (encoder, leg) -> encoder.add(leg.structHash()))
                .add(leader)
                .add(reactionTime.toSeconds());
        return (joint == null ? struct : struct.add(joint.structHash())).digest();
    }

    /** Whether the proposal leaves this seat's secret out of the hashlock. */
    public boolean isInner(int seat) {
        return joint != null && joint.innerSeats().contains(seat);
    }

    /** The seats that have a secret, in order. With no joint lock that is all of them. */
    public List<Integer> crossingSeats() {
        return IntStream.range(0, seats.size())
                .filter(seat -> !isInner(seat))
                .boxed()
                .toList();
    }

    /** What an owner can keep locked by walking away: every leg that the others send, unless all its seats are inner. */
    public List<Amount> heldUpBy(Address owner) {
        if (seatsOf(owner).stream().allMatch(this::isInner)) {
            return List.of();
        }
        return legs.stream()
                .filter(leg -> !leg.isRelay() && !ownerOf(leg.from()).equals(owner))
                .map(leg -> new Amount((ChainAsset) leg.asset(), leg.amount()))
                .toList();
    }

    /** Whether the swap has no crossing seat, and so settles in one transaction. */
    public boolean isDirect() {
        return joint != null && joint.innerSeats().size() == seats.size();
    }

    public List<JointLayout.Group> jointGroups() {
        return joint == null ? List.of() : joint.locks();
    }

    /** The numbers of the legs into and out of a seat. */
    public Set<Integer> legNumbersAt(int seat) {
        return IntStream.range(0, legs.size())
                .filter(number -> !legs.get(number).isRelay()
                        && (seatOf(legs.get(number).from()) == seat
                                || seatOf(legs.get(number).to()) == seat))
                .boxed()
                .collect(Collectors.toSet());
    }

    public int seatOf(Bytes32 offer) {
        return seatOf(seats, offer);
    }

    public Address ownerOf(Bytes32 offer) {
        return seats.get(seatOf(offer)).owner();
    }

    public List<Integer> seatsOf(Address owner) {
        return IntStream.range(0, seats.size())
                .filter(seat -> seats.get(seat).owner().equals(owner))
                .boxed()
                .toList();
    }

    /** The legs that the seat locks. */
    public List<Leg> outgoing(int seat) {
        return legs.stream()
                .filter(leg -> !leg.isRelay() && seatOf(leg.from()) == seat)
                .toList();
    }

    /** Those of the seat's outgoing legs that are in joint locks. */
    public List<Leg> jointOutgoing(int seat) {
        return jointGroups().stream()
                .flatMap(lock -> lock.legs().stream().map(legs::get))
                .filter(leg -> seatOf(leg.from()) == seat)
                .toList();
    }

    /** The legs that are locked for the seat. */
    public List<Leg> incoming(int seat) {
        return legs.stream()
                .filter(leg -> !leg.isRelay() && seatOf(leg.to()) == seat)
                .toList();
    }

    public Instant deadlineOf(Leg leg) {
        return seats.get(seatOf(leg.to())).deadline();
    }

    /** The last moment at which the leader may release; after it the swap can only abort. */
    public Instant releaseBy() {
        return seats.get(leader).deadline().minus(reactionTime);
    }

    /** What this swap takes from an offer and brings it, relays included. */
    public OfferFill fillOf(Bytes32 offer) {
        return new OfferFill(
                totals(leg -> leg.from().equals(offer)), totals(leg -> leg.to().equals(offer)));
    }

    private Map<Asset, BigInteger> totals(Predicate<Leg> counted) {
        return legs.stream().filter(counted).collect(Collectors.toMap(Leg::asset, Leg::amount, BigInteger::add));
    }
}
