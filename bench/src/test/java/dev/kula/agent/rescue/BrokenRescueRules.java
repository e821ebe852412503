package dev.kula.agent.rescue;

import dev.kula.chain.Receipt;
import dev.kula.protocol.lock.Terms;
import java.math.BigInteger;
import java.util.Collection;

/** The rescuer's rules, each with a part broken. */
public final class BrokenRescueRules {
    private BrokenRescueRules() {}

    public static RescueRules batchingJunkWithRealClaims() {
        return new RescueRules() {
            @Override
            boolean waitsForRealClaims(Priority priority) {
                return false;
            }
        };
    }

    public static RescueRules lettingDustUseUpTheAllowance() {
        return new RescueRules() {
            @Override
            boolean isCrowdedOut(BigInteger units, Collection<BigInteger> admitted, int limit) {
                return admitted.size() >= limit;
            }

            @Override
            boolean provesSender(Receipt receipt, Terms lock) {
                return false;
            }
        };
    }
}
