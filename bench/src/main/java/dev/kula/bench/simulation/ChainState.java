package dev.kula.bench.simulation;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * The locks and tokens of a simulated chain after some block. It never changes, so old blocks can be read and restored.
 *
 * @param locks the state of each leg's lock
 * @param owed the legs of closed joint locks that have not been paid out
 * @param allowances what the JointHtlc may take. The Htlc's model needs no allowance.
 */
record ChainState(
        Map<LockTerms, LockState> locks,
        Map<Bytes32, LockState> byId,
        Set<LockTerms> owed,
        Map<Holding, BigInteger> balances,
        Map<Holding, BigInteger> allowances,
        Map<Holding, BigInteger> permitNonces) {
    static final ChainState EMPTY = new ChainState(Map.of(), Map.of(), Set.of(), Map.of(), Map.of(), Map.of());

    record Holding(Address owner, ChainAsset asset) {}

    LockState stateOf(LockTerms terms) {
        return locks.getOrDefault(terms, LockState.NONE);
    }

    BigInteger balance(Address owner, ChainAsset asset) {
        return balances.getOrDefault(new Holding(owner, asset), HtlcModel.ENDOWMENT);
    }

    BigInteger allowance(Address owner, ChainAsset asset) {
        return allowances.getOrDefault(new Holding(owner, asset), BigInteger.ZERO);
    }

    BigInteger permitNonce(Address owner, ChainAsset asset) {
        return permitNonces.getOrDefault(new Holding(owner, asset), BigInteger.ZERO);
    }

    /** Who is paid a leg whose lock has closed. */
    Address payee(LockTerms leg) {
        return stateOf(leg) == LockState.CLAIMED ? leg.recipient() : leg.sender();
    }

    ChainState withState(LockTerms leg, LockState state) {
        return new ChainState(
                plus(locks, leg, state), plus(byId, leg.id(), state), owed, balances, allowances, permitNonces);
    }

    ChainState withOwed(LockTerms leg, boolean isOwed) {
        Set<LockTerms> next = new LinkedHashSet<>(owed);
        next.remove(leg);
        if (isOwed) {
            next.add(leg);
        }
        return new ChainState(locks, byId, next, balances, allowances, permitNonces);
    }

    ChainState withBalance(Address owner, ChainAsset asset, BigInteger units) {
        return new ChainState(
                locks, byId, owed, plus(balances, new Holding(owner, asset), units), allowances, permitNonces);
    }

    ChainState withAllowance(Address owner, ChainAsset asset, BigInteger units) {
        return new ChainState(
                locks, byId, owed, balances, plus(allowances, new Holding(owner, asset), units), permitNonces);
    }

    ChainState withPermitUsed(Address owner, ChainAsset asset) {
        BigInteger next = permitNonce(owner, asset).add(BigInteger.ONE);
        return new ChainState(
                locks, byId, owed, balances, allowances, plus(permitNonces, new Holding(owner, asset), next));
    }

    ChainState paying(Address owner, ChainAsset asset, BigInteger units) {
        return withBalance(owner, asset, balance(owner, asset).subtract(units));
    }

    ChainState receiving(Address owner, Amount amount) {
        return paying(owner, amount.asset(), amount.units().negate());
    }

    private static <K, V> Map<K, V> plus(Map<K, V> map, K key, V value) {
        Map<K, V> next = new LinkedHashMap<>(map);
        next.put(key, value);
        return next;
    }
}
