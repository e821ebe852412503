package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Reserves gas money for each live swap that still waits for its secrets, so that claims in other swaps cannot spend
 * it. Reserves are per swap and not per lock, since the other party can add any number of locks.
 */
final class SwapGasReserves {
    private final Map<Bytes32, BigInteger> byHashlock = new HashMap<>();
    private final Set<Bytes32> toppedUp = new HashSet<>();

    /**
     * Updates the reserves. New swaps share half of the unreserved balance. A reserve is freed when its swap's claim
     * falls due. If the swap ends in another way, its reserve goes to the others.
     *
     * @return the total that is now reserved
     */
    BigInteger update(Set<Bytes32> waiting, Set<Bytes32> due, BigInteger balance) {
        byHashlock.keySet().removeIf(swap -> due.contains(swap) && !waiting.contains(swap));
        BigInteger before = total();
        byHashlock.keySet().retainAll(waiting);
        BigInteger left = before.subtract(total());
        int newcomers = waiting.size() - byHashlock.size();
        if (newcomers > 0) {
            BigInteger share = balance.subtract(before).max(BigInteger.ZERO).divide(BigInteger.valueOf(2L * newcomers));
            waiting.forEach(swap -> byHashlock.putIfAbsent(swap, share));
        }
        byHashlock.replaceAll((swap, share) -> share.add(left.divide(BigInteger.valueOf(waiting.size()))));
        return total();
    }

    /**
     * Raises the reserve of a live swap whose claim has fallen due to an equal part of all that is reserved. Others choose
     * when swaps start and stop waiting, and so can steer the whole balance into the reserve of a worthless one.
     *
     * <p>A swap is topped up only once, since anyone can add claims to it later.
     *
     * @param floor no reserve is lowered below this, nor below the equal part
     */
    void topUp(Bytes32 due, BigInteger floor) {
        if (!toppedUp.add(due)) {
            return;
        }
        byHashlock.putIfAbsent(due, BigInteger.ZERO);
        BigInteger equalPart = total().divide(BigInteger.valueOf(byHashlock.size()));
        for (Bytes32 other : Set.copyOf(byHashlock.keySet())) {
            BigInteger surplus = of(other).subtract(equalPart.max(floor));
            BigInteger moved = surplus.min(equalPart.subtract(of(due))).max(BigInteger.ZERO);
            byHashlock.put(other, of(other).subtract(moved));
            byHashlock.put(due, of(due).add(moved));
        }
    }

    /** What is reserved for a swap, which is 0 once its claim has fallen due. */
    BigInteger of(Bytes32 hashlock) {
        return byHashlock.getOrDefault(hashlock, BigInteger.ZERO);
    }

    private BigInteger total() {
        return byHashlock.values().stream().reduce(BigInteger.ZERO, BigInteger::add);
    }
}
