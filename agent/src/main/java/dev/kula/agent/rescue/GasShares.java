package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.util.Set;

/**
 * Sets gas money aside for the live swaps whose secrets are still to come, so that claims in other swaps cannot spend it.
 * The shares go by the swap and not by its locks, since the other party can add as many locks as it likes.
 */
final class GasShares {
    private Set<Bytes32> waiting = Set.of();
    private BigInteger setAside = BigInteger.ZERO;

    /**
     * The swaps that wait share half of the balance equally. One that falls due takes its share along, and one that ends
     * in another way leaves its share to the others. Returns all that is set aside now.
     */
    BigInteger update(Set<Bytes32> nowWaiting, Set<Bytes32> due, BigInteger balance) {
        long fallenDue = waiting.stream()
                .filter(swap -> due.contains(swap) && !nowWaiting.contains(swap))
                .count();
        if (nowWaiting.isEmpty()) {
            setAside = BigInteger.ZERO;
        } else if (fallenDue > 0) {
            setAside = setAside.multiply(BigInteger.valueOf(waiting.size() - fallenDue))
                    .divide(BigInteger.valueOf(waiting.size()));
        }
        if (!waiting.containsAll(nowWaiting)) {
            setAside = setAside.max(balance.shiftRight(1));
        }
        waiting = Set.copyOf(nowWaiting);
        return setAside;
    }
}
