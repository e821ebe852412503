package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Reserves gas money for each live swap that still waits for its secrets, so that claims in other swaps cannot spend
 * it. Reserves are per swap and not per lock, since the other party can add any number of locks.
 */
final class SwapGasReserves {
    private final Map<Bytes32, BigInteger> byHashlock = new HashMap<>();

    /**
     * Updates the reserves. New swaps share half of the unreserved balance, and no reserve shrinks while its swap
     * waits. A reserve is freed when its swap's claim falls due. If the swap ends in another way, its reserve goes to
     * the others.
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

    /** What is reserved for a swap, which is 0 once its claim has fallen due. */
    BigInteger of(Bytes32 hashlock) {
        return byHashlock.getOrDefault(hashlock, BigInteger.ZERO);
    }

    private BigInteger total() {
        return byHashlock.values().stream().reduce(BigInteger.ZERO, BigInteger::add);
    }
}
