package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Sets gas money aside for each live swap whose secrets are still to come, so that claims in other swaps cannot spend it.
 * The shares go by the swap and not by its locks, since the other party can add as many locks as it likes.
 */
final class SwapGasReserves {
    private final Map<Bytes32, BigInteger> byHashlock = new HashMap<>();

    /**
     * Swaps that are new share half of what is not yet set aside, and no share shrinks while its swap waits. A swap whose
     * claim falls due takes its share along. One that ends in another way leaves its share to the others.
     *
     * @return all that is set aside now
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

    private BigInteger total() {
        return byHashlock.values().stream().reduce(BigInteger.ZERO, BigInteger::add);
    }
}
