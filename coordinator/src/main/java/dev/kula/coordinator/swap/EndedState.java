package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * No lock can change again.
 *
 * @param paid the seats with an outgoing leg that was claimed; the swap counts against their offers' limits
 */
public record EndedState(
        Proposal proposal,
        @JsonSetter(nulls = Nulls.SET) @Nullable Plan plan,
        SwapOutcome outcome,
        @JsonSetter(nulls = Nulls.SET) @Nullable AbortCause cause,
        List<Integer> paid)
        implements SwapState {

    public EndedState {
        paid = List.copyOf(paid);
    }

    static EndedState of(Plan plan, ObservedLocks locks, @Nullable AbortCause cause) {
        SwapOutcome outcome = locks.outcome();
        return new EndedState(
                plan.proposal(),
                plan,
                outcome,
                outcome == SwapOutcome.SETTLED ? null : cause,
                locks.payersOf(ObservedLocks.Lock::isClaimed));
    }

    @Override
    public List<Integer> reserved() {
        return List.of();
    }

    /** The legs that may still be owed, as far as the outcome tells whose they are. */
    public List<SwapEffect> payoutsToCheck() {
        if (plan == null
                || proposal.isDirect()
                || (outcome != SwapOutcome.SETTLED && outcome != SwapOutcome.REFUNDED)) {
            return List.of();
        }
        return plan.locks().stream()
                .filter(LockTerms::isJoint)
                .<SwapEffect>map(leg ->
                        new SwapEffect.PayIfOwed(leg, outcome == SwapOutcome.SETTLED ? leg.recipient() : leg.sender()))
                .toList();
    }

    SwapTransition on(SwapEvent event) {
        return event instanceof SwapEvent.MessageReceived heard && outcome != SwapOutcome.SETTLED
                ? remind(this, heard, cause == null ? "the swap ended " + outcome : cause.reason())
                : SwapTransition.to(this);
    }

    static SwapTransition remind(SwapState state, SwapEvent.MessageReceived heard, String reason) {
        return SwapStateMachine.answerWhenOff(heard.message(), reason)
                .map(abort -> SwapTransition.to(state).tell(heard.owner(), abort))
                .orElseGet(() -> SwapTransition.to(state));
    }
}
