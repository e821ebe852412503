package dev.kula.protocol.swap;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * Which legs of a proposal share joint locks. Every other leg has a lock of its own. All of it is the coordinator's
 * word, which each agent checks for its own seats.
 *
 * @param lockBy the joint locks must be made before this time
 * @param innerSeats the seats that have no secret, in order
 */
public record JointLayout(Instant lockBy, List<Integer> innerSeats, List<Group> locks) {
    static final String TYPE = "JointLayout(uint64 lockBy,uint8[] innerSeats,JointGroup[] locks)";
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256(TYPE + Group.TYPE);

    /** The legs of one joint lock, by their numbers, and those who must waive it. */
    public record Group(Address contract, List<Integer> legs, List<Address> crossingRecipients) {
        static final String TYPE = "JointGroup(address contract,uint16[] legs,address[] crossingRecipients)";
        private static final Bytes32 TYPE_HASH = Bytes32.keccak256(TYPE);

        public Group {
            legs = List.copyOf(legs);
            crossingRecipients = List.copyOf(crossingRecipients);
        }

        private Bytes32 structHash() {
            return AbiEncoder.struct(TYPE_HASH)
                    .add(contract)
                    .addAll(legs, (encoder, leg) -> encoder.add(leg))
                    .addAll(crossingRecipients, AbiEncoder::add)
                    .hash();
        }
    }

    public JointLayout {
        innerSeats = List.copyOf(innerSeats);
        locks = List.copyOf(locks);
        Require.wholeSeconds(lockBy, "lockBy");
        Require.that(!locks.isEmpty(), "a joint swap has a joint lock");
    }

    /** Checks that the contract could take every lock of this layout. */
    void requireFits(List<Seat> seats, List<Leg> legs, int leader, ToIntFunction<Bytes32> seatOf) {
        requireDistinctBelow(innerSeats, seats.size(), "inner seats are seats of the swap, each named once");
        requireDistinctBelow(
                locks.stream().flatMap(lock -> lock.legs().stream()).toList(),
                legs.size(),
                "a joint lock holds legs of the swap, each once");
        boolean isDirect = innerSeats.size() == seats.size();
        Require.that(isDirect || !innerSeats.contains(leader), "the leader is a crossing seat");
        Require.that(!lockBy.isAfter(seats.get(leader).deadline()), "lockBy is after the leader's deadline");
        for (Group lock : locks) {
            List<Leg> held = lock.legs().stream().map(legs::get).toList();
            Require.that(
                    !held.isEmpty() && held.size() <= (isDirect ? JointLock.MOST_DIRECT_LEGS : JointLock.MOST_LEGS),
                    "a joint lock holds 1 to 16 legs, and a direct swap up to 64");
            Require.that(
                    held.stream().allMatch(JointLayout::isToken)
                            && isOneValue(held, leg -> ((ChainAsset) leg.asset()).chain()),
                    "a joint lock holds tokens of one chain");
            Require.that(
                    isOneValue(
                            held, leg -> seats.get(seatOf.applyAsInt(leg.to())).deadline()),
                    "the legs of a joint lock share one deadline");
            Require.that(
                    lock.crossingRecipients().isEmpty() == isDirect
                            && lock.crossingRecipients().size() <= held.size(),
                    "a joint lock has crossing recipients among its legs, and a direct swap has none");
        }
    }

    /** Ether cannot be moved by a signature, and a relay moves nothing. */
    static boolean isToken(Leg leg) {
        return leg.asset() instanceof ChainAsset asset && asset.kind() != AssetKind.NATIVE;
    }

    private static boolean isOneValue(List<Leg> legs, Function<Leg, Object> value) {
        return legs.stream().map(value).distinct().count() == 1;
    }

    private static void requireDistinctBelow(List<Integer> numbers, int bound, String rule) {
        Require.that(
                Set.copyOf(numbers).size() == numbers.size()
                        && numbers.stream().allMatch(number -> number >= 0 && number < bound),
                rule);
    }

    Bytes32 structHash() {
        return AbiEncoder.struct(TYPE_HASH)
                .add(lockBy.getEpochSecond())
                .addAll(innerSeats, (encoder, seat) -> encoder.add(seat))
                .addAll(locks, (encoder, lock) -> encoder.add(lock.structHash()))
                .hash();
    }
}
