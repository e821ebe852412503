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
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;

/**
 * A model of the Htlc contract. Tests subclass it to break one rule. One test suite runs on both it and a real node, to
 * keep it accurate.
 */
class HtlcModel {
    /** What every account starts with, of every asset. */
    static final BigInteger ENDOWMENT = BigInteger.TEN.pow(18);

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

    ChainState run(ChainState before, SimulatedCall action, Context context) {
        var joint = new JointHtlcModel(this);
        return switch (action) {
            case SimulatedCall.Lock(LockTerms terms, Bytes32 label) -> lock(before, terms, label, context);
            case SimulatedCall.Claim(List<LockTerms> locks, List<Secret> secrets) ->
                claim(before, locks, secrets, context);
            case SimulatedCall.Refund(List<RefundRequest> refunds) -> refund(before, refunds, context);
            case SimulatedCall.LockJoint(SignedJointLock lock) -> joint.lock(before, lock, context);
            case SimulatedCall.ClaimJoint claim -> joint.claim(before, claim, context);
            case SimulatedCall.RefundJoint refund -> joint.refund(before, refund, context);
            case SimulatedCall.Withdraw(LockTerms leg, Address to) -> joint.withdraw(before, leg, to, context);
            case SimulatedCall.ApproveJoint(ChainAsset token, BigInteger units) ->
                before.withAllowance(context.caller(), token, units);
            case SimulatedCall.SetBalance(BigInteger wei) ->
                before.withBalance(
                        context.caller(), ChainAsset.nativeOf(context.chain().id()), wei);
            case SimulatedCall.Approve approve -> before;
            case SimulatedCall.Nothing nothing -> before;
        };
    }

    private static ChainState lock(ChainState before, LockTerms terms, Bytes32 label, Context context) {
        if (terms.isJoint()
                || !context.caller().equals(terms.sender())
                || before.stateOf(terms) != LockState.NONE
                || !context.time().isBefore(terms.deadline())
                || before.balance(terms.sender(), terms.amount().asset())
                                .compareTo(terms.amount().units())
                        < 0) {
            return before;
        }
        context.logs().add(new LockEvent.Locked(context.origin(), terms, label));
        return before.paying(
                        terms.sender(), terms.amount().asset(), terms.amount().units())
                .withState(terms, LockState.LOCKED);
    }

    private ChainState claim(ChainState before, List<LockTerms> locks, List<Secret> secrets, Context context) {
        Bytes32 hashlock = Plan.hashlockOf(secrets.stream().map(Secret::hash).toList());
        if (!locks.stream().allMatch(terms -> terms.hashlock().equals(hashlock))) {
            return before;
        }
        ChainState storage = before;
        for (LockTerms terms : locks) {
            if (!terms.isJoint() && storage.stateOf(terms) == LockState.LOCKED && takesClaim(terms, context.time())) {
                if (logsSecrets() && context.logs().isEmpty()) {
                    context.logs().add(new LockEvent.Revealed(context.origin(), hashlock, secrets));
                }
                context.logs().add(new LockEvent.Claimed(context.origin(), terms.id()));
                storage = storage.withState(terms, LockState.CLAIMED).receiving(terms.recipient(), terms.amount());
            }
        }
        return storage;
    }

    private ChainState refund(ChainState before, List<RefundRequest> refunds, Context context) {
        ChainState storage = before;
        for (RefundRequest refund : refunds) {
            LockTerms terms = refund.terms();
            boolean isExpired = takesRefundWithNoWaiver(terms, context.time());
            if (!terms.isJoint()
                    && storage.stateOf(terms) == LockState.LOCKED
                    && (isExpired
                            || refund.waivers().stream()
                                    .findFirst()
                                    .filter(waiver -> waiver.isValidFor(
                                            terms, context.chain().htlc()))
                                    .isPresent())) {
                context.logs().add(new LockEvent.Refunded(context.origin(), terms.id(), !isExpired));
                storage = storage.withState(terms, LockState.REFUNDED).receiving(terms.sender(), terms.amount());
            }
        }
        return storage;
    }
}
