package dev.kula.bench.simulation;

import dev.kula.chain.LockEvent;
import dev.kula.chain.SourceTransaction;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A model of the Htlc contract. Tests subclass it to break one rule. One test suite runs on both it and a real node, to
 * keep it accurate.
 */
class HtlcModel {
    /** What every account starts with, of every asset. */
    static final BigInteger ENDOWMENT = BigInteger.TEN.pow(18);

    /** The locks and balances after some block. It never changes, so old blocks can be read and restored. */
    record Storage(Map<LockTerms, LockState> locks, Map<Bytes32, LockState> byId, Map<Holding, BigInteger> balances) {
        static final Storage EMPTY = new Storage(Map.of(), Map.of(), Map.of());

        LockState stateOf(LockTerms terms) {
            return locks.getOrDefault(terms, LockState.NONE);
        }

        BigInteger balance(Address owner, ChainAsset asset) {
            return balances.getOrDefault(new Holding(owner, asset), ENDOWMENT);
        }

        Storage withBalance(Address owner, ChainAsset asset, BigInteger units) {
            Map<Holding, BigInteger> next = new HashMap<>(balances);
            next.put(new Holding(owner, asset), units);
            return new Storage(locks, byId, next);
        }

        Storage paying(Address owner, ChainAsset asset, BigInteger units) {
            return withBalance(owner, asset, balance(owner, asset).subtract(units));
        }

        private Storage with(LockTerms terms, LockState state) {
            Map<LockTerms, LockState> nextLocks = new LinkedHashMap<>(locks);
            nextLocks.put(terms, state);
            Map<Bytes32, LockState> nextById = new HashMap<>(byId);
            nextById.put(terms.id(), state);
            BigInteger units = terms.amount().units();
            return new Storage(nextLocks, nextById, balances)
                    .paying(
                            state == LockState.CLAIMED ? terms.recipient() : terms.sender(),
                            terms.amount().asset(),
                            state == LockState.LOCKED ? units : units.negate());
        }
    }

    record Holding(Address owner, ChainAsset asset) {}

    /** One transaction's caller and block, and where its logs go. */
    record Context(ChainConfig chain, Address caller, Instant time, SourceTransaction origin, List<LockEvent> logs) {}

    /** Rule 4: a claim is accepted only before the deadline. */
    boolean takesClaim(LockTerms terms, Instant time) {
        return time.isBefore(terms.deadline());
    }

    /** Rule 4: a refund without a waiver is accepted only from the deadline on. */
    boolean takesRefundWithNoWaiver(LockTerms terms, Instant time) {
        return !time.isBefore(terms.deadline());
    }

    /** Rule 5: a claim publishes every secret in a log. */
    boolean logsSecrets() {
        return true;
    }

    Storage run(Storage before, SimulatedCall action, Context context) {
        return switch (action) {
            case SimulatedCall.Lock(LockTerms terms, Bytes32 label) -> lock(before, terms, label, context);
            case SimulatedCall.Claim(List<LockTerms> locks, List<Secret> secrets) ->
                claim(before, locks, secrets, context);
            case SimulatedCall.Refund(List<RefundRequest> refunds) -> refund(before, refunds, context);
            case SimulatedCall.SetBalance(BigInteger wei) ->
                before.withBalance(
                        context.caller(), ChainAsset.nativeOf(context.chain().id()), wei);
            case SimulatedCall.Approve approve -> before;
            case SimulatedCall.Nothing nothing -> before;
        };
    }

    private static Storage lock(Storage before, LockTerms terms, Bytes32 label, Context context) {
        if (!context.caller().equals(terms.sender())
                || before.stateOf(terms) != LockState.NONE
                || !context.time().isBefore(terms.deadline())
                || before.balance(terms.sender(), terms.amount().asset())
                                .compareTo(terms.amount().units())
                        < 0) {
            return before;
        }
        context.logs().add(new LockEvent.Locked(context.origin(), terms, label));
        return before.with(terms, LockState.LOCKED);
    }

    private Storage claim(Storage before, List<LockTerms> locks, List<Secret> secrets, Context context) {
        Bytes32 hashlock = Plan.hashlockOf(secrets.stream().map(Secret::hash).toList());
        if (!locks.stream().allMatch(terms -> terms.hashlock().equals(hashlock))) {
            return before;
        }
        Storage storage = before;
        for (LockTerms terms : locks) {
            if (storage.stateOf(terms) == LockState.LOCKED && takesClaim(terms, context.time())) {
                if (logsSecrets() && context.logs().isEmpty()) {
                    context.logs().add(new LockEvent.Revealed(context.origin(), hashlock, secrets));
                }
                context.logs().add(new LockEvent.Claimed(context.origin(), terms.id()));
                storage = storage.with(terms, LockState.CLAIMED);
            }
        }
        return storage;
    }

    private Storage refund(Storage before, List<RefundRequest> refunds, Context context) {
        Storage storage = before;
        for (RefundRequest refund : refunds) {
            LockTerms terms = refund.terms();
            boolean isExpired = takesRefundWithNoWaiver(terms, context.time());
            if (storage.stateOf(terms) == LockState.LOCKED
                    && (isExpired
                            || refund.waivers().stream()
                                    .findFirst()
                                    .filter(waiver -> waiver.isValidFor(
                                            terms, context.chain().htlc()))
                                    .isPresent())) {
                context.logs().add(new LockEvent.Refunded(context.origin(), terms.id(), !isExpired));
                storage = storage.with(terms, LockState.REFUNDED);
            }
        }
        return storage;
    }
}
