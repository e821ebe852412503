package dev.kula.chain.queue;

import static dev.kula.chain.queue.MinimumGasLimits.withMargin;

import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Gives calls their gas limits, and divides legs into batches that fit the chain's blocks. */
record CallSizer(SenderAccount account) {
    /**
     * A hostile token can inflate an estimate at will, so an estimate is capped at this many times the minimum gas
     * limit.
     */
    private static final int MOST_TIMES_THE_FLOOR = 4;

    UnsignedCall call(List<String> purposes, CallEncoder.Encoded encoded, long floor, Instant deadline) {
        return withDataGas(new UnsignedCall(purposes, encoded.to(), BigInteger.ZERO, encoded.data(), floor, deadline));
    }

    UnsignedCall withDataGas(UnsignedCall call) {
        return call.withGas(Math.min(
                MinimumGasLimits.MOST,
                call.gas() + 2 * account.dataCharge().of(call).gas()));
    }

    UnsignedCall estimated(UnsignedCall call) {
        return raisedTo(account.estimate(call), call);
    }

    UnsignedCall raisedTo(OptionalLong estimate, UnsignedCall call) {
        long needed = withMargin(estimate.orElse(0));
        if (needed <= call.gas()) {
            return call;
        }
        long most =
                Math.min(MOST_TIMES_THE_FLOOR * call.gas(), Math.min(MinimumGasLimits.MOST, account.blockGasLimit()));
        return call.withGas(Math.max(call.gas(), Math.min(needed, most)));
    }

    /**
     * The legs of each joint lock form a group, and so do those of the Htlc that stand between two such locks. So a leg
     * of the Htlc never goes before a joint lock that the caller ranked higher.
     */
    static <T> Collection<List<T>> byLock(List<T> items, Function<T, LockTerms> legOf) {
        record Group(Optional<JointLock> joint, int jointLocksBefore) {}
        Map<Group, List<T>> groups = new LinkedHashMap<>();
        Set<JointLock> seen = new HashSet<>();
        for (T item : items) {
            Optional<JointLock> joint = legOf.apply(item).joint();
            joint.ifPresent(seen::add);
            groups.computeIfAbsent(new Group(joint, joint.isPresent() ? 0 : seen.size()), first -> new ArrayList<>())
                    .add(item);
        }
        return groups.values();
    }

    /** A joint lock closes once, so the legs that do not fit its first batch stay owed. */
    <T> List<List<T>> batches(List<T> group, Function<T, LockTerms> legOf) {
        int size = group.size() > 1 ? MinimumGasLimits.legsInBatch(account.blockGasLimit()) : 1;
        return IntStream.iterate(0, from -> from < group.size(), from -> from + size)
                .limit(legOf.apply(group.getFirst()).isJoint() ? 1 : Long.MAX_VALUE)
                .mapToObj(from -> group.subList(from, Math.min(group.size(), from + size)))
                .toList();
    }

    /** Only closing a joint lock has a deadline. A cheap payout may still be made with the gas that closing leaves. */
    UnsignedCall withoutGasForPayouts(UnsignedCall close, LockTerms leg, int secrets, int waivers) {
        int legs = leg.joint().orElseThrow().transfers().size();
        long toClose = MinimumGasLimits.closeJoint(legs, 0, secrets, waivers);
        return withDataGas(close.withGas(Math.max(toClose, MinimumGasLimits.toCarry(close))));
    }
}
