package dev.kula.bench.simulation;

import dev.kula.chain.LockEvent;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.lock.TokenPermit;
import dev.kula.protocol.swap.Plan;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model of the JointHtlc contract, which checks real signatures. A call that would revert changes nothing.
 *
 * @param htlc supplies rules 4 and 5, which the two contracts share
 */
record JointHtlcModel(HtlcModel htlc) {
    /** The state after {@code lock} or {@code settle}, or why it would revert. */
    sealed interface Opening {
        record Opened(ChainState after) implements Opening {}

        record Refused(String cause, Optional<Address> sender) implements Opening {}
    }

    static Opening open(ChainState before, SignedJointLock signed, HtlcModel.Context context) {
        JointLock lock = signed.lock();
        List<LockTerms> legs = lock.legs();
        if (!context.time().isBefore(lock.lockBy()) || before.stateOf(legs.getFirst()) != LockState.NONE) {
            return new Opening.Refused("the lock is late, or its id is used", Optional.empty());
        }
        List<Address> senders = lock.senders();
        if (signed.signatures().size() != senders.size()) {
            return new Opening.Refused("the signatures are too many or too few", Optional.empty());
        }
        ChainState state = before;
        for (int place = 0; place < senders.size(); place++) {
            LockSignature signature = signed.signatures().get(place);
            Address sender = senders.get(place);
            if (!signature.signature().isBy(sender, lock.id())) {
                return new Opening.Refused("a signature is not its sender's", Optional.of(sender));
            }
            for (TokenPermit permit : signature.permits()) {
                state = TokenModel.permit(state, sender, lock.contract(), permit, context);
            }
        }
        for (LockTerms leg : legs) {
            Optional<ChainState> taken = TokenModel.take(state, leg.sender(), leg.amount());
            if (taken.isEmpty()) {
                return new Opening.Refused("a sender lacks funds or approval", Optional.of(leg.sender()));
            }
            state = lock.isDirect()
                    ? taken.get().receiving(leg.recipient(), leg.amount()).withState(leg, LockState.CLAIMED)
                    : taken.get().withState(leg, LockState.LOCKED);
        }
        return new Opening.Opened(state);
    }

    ChainState lock(ChainState before, SignedJointLock signed, HtlcModel.Context context) {
        if (!(open(before, signed, context) instanceof Opening.Opened(ChainState after))) {
            return before;
        }
        JointLock lock = signed.lock();
        lock.legs().forEach(leg -> context.logs().add(new LockEvent.Locked(context.origin(), leg, lock.swap())));
        if (lock.isDirect()) {
            context.logs().add(new LockEvent.Claimed(context.origin(), lock.id()));
        }
        return after;
    }

    ChainState claim(ChainState before, SimulatedCall.ClaimJoint claim, HtlcModel.Context context) {
        JointLock lock = claim.lock();
        LockTerms first = lock.legs().getFirst();
        Bytes32 opened =
                Plan.hashlockOf(claim.secrets().stream().map(Secret::hash).toList());
        if (before.stateOf(first) != LockState.LOCKED
                || !htlc.takesClaim(first, context.time())
                || !opened.equals(lock.hashlock())) {
            return before;
        }
        if (htlc.logsSecrets()) {
            context.logs().add(new LockEvent.Revealed(context.origin(), opened, claim.secrets()));
        }
        context.logs().add(new LockEvent.Claimed(context.origin(), lock.id()));
        return close(before, lock, LockState.CLAIMED, claim.payouts(), context);
    }

    ChainState refund(ChainState before, SimulatedCall.RefundJoint refund, HtlcModel.Context context) {
        JointLock lock = refund.lock();
        LockTerms first = lock.legs().getFirst();
        boolean isExpired = htlc.takesRefundWithNoWaiver(first, context.time());
        if (before.stateOf(first) != LockState.LOCKED || !(isExpired || isWaived(first, refund.waivers()))) {
            return before;
        }
        context.logs().add(new LockEvent.Refunded(context.origin(), lock.id(), !isExpired));
        return close(before, lock, LockState.REFUNDED, refund.payouts(), context);
    }

    private static boolean isWaived(LockTerms leg, List<RefundWaiver> waivers) {
        List<Address> parties = leg.mustWaive();
        Address contract = leg.joint().orElseThrow().contract();
        return waivers.size() == parties.size()
                && IntStream.range(0, parties.size())
                        .allMatch(place -> waivers.get(place).isFrom(parties.get(place), leg)
                                && waivers.get(place).isValidFor(leg, contract));
    }

    private static ChainState close(
            ChainState before, JointLock lock, LockState closed, List<LockTerms> payouts, HtlcModel.Context context) {
        ChainState state = before;
        for (LockTerms leg : lock.legs()) {
            state = state.withState(leg, closed);
            if (payouts.contains(leg)) {
                state = state.receiving(state.payee(leg), leg.amount());
            } else {
                state = state.withOwed(leg, true);
                context.logs().add(new LockEvent.Owed(context.origin(), lock.id(), leg.position()));
            }
        }
        return state;
    }

    ChainState withdraw(ChainState before, LockTerms leg, Address to, HtlcModel.Context context) {
        Address payee = before.payee(leg);
        if (!before.owed().contains(leg)
                || !(to.equals(payee) || context.caller().equals(payee))) {
            return before;
        }
        context.logs().add(new LockEvent.Withdrawn(context.origin(), leg.id(), leg.position()));
        return before.withOwed(leg, false).receiving(to, leg.amount());
    }
}
