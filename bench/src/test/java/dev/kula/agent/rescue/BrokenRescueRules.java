package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockTerms;

/** The rescuer's rules, each with a part broken. */
public final class BrokenRescueRules {
    private BrokenRescueRules() {}

    public static RescueRules batchingJunkWithRealClaims() {
        return new RescueRules() {
            @Override
            boolean waitsForRealClaims(RescuePriority priority) {
                return false;
            }
        };
    }

    public static RescueRules lettingDustUseUpTheAllowance() {
        return new RescueRules() {
            @Override
            boolean needsQuota(boolean isWorthItsGas) {
                return true;
            }

            @Override
            boolean provesSender(Address transactionSender, LockTerms lock) {
                return false;
            }
        };
    }
}
