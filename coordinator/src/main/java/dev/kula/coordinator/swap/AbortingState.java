package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The swap is called off, and its locks are being refunded, by waiver or at their deadlines.
 *
 * @param lastLockExpected until this time, a leg that is not locked may still have a lock pending
 * @param waivers the waivers whose signatures have been checked
 * @param reserved the seats whose funds are in a lock; all of them until the locks have been read, and while a joint
 *     lock can still be made
 * @param review null in a swap that an older release called off
 */
public record AbortingState(
        Plan plan,
        AbortCause cause,
        Instant lastLockExpected,
        List<RefundWaiver> waivers,
        List<Integer> reserved,
        @JsonSetter(nulls = Nulls.SET) @Nullable AbortReview review)
        implements SwapState {

    public AbortingState {
        waivers = List.copyOf(waivers);
        reserved = List.copyOf(reserved);
    }

    static SwapTransition begin(Plan plan, AbortCause cause, Instant lastLockExpected, AbortReview review) {
        return SwapTransition.to(new AbortingState(plan, cause, lastLockExpected, List.of(), everySeat(plan), review))
                .announce(cause);
    }

    /** Calls the swap off because a seat declined or gave up. */
    static SwapTransition afterBackingOut(
            Plan plan,
            SwapEvent.MessageReceived heard,
            Instant lastLockExpected,
            AbortReview review,
            SwapStateMachine machine) {
        int seat = heard.message().seat();
        AbortCause cause = heard.message() instanceof MessageToCoordinator.Decline decline
                ? AbortCause.declined(decline)
                : AbortCause.gaveUp(seat, plan.proposal(), heard.now(), machine.network());
        SwapTransition begun =
                begin(plan, cause, lastLockExpected, cause.seats().isEmpty() ? review : review.causedBy(seat));
        SwapTransition waived = machine.step(begun.state(), heard);
        return new SwapTransition(waived.state(), begun.effects()).and(waived.effects());
    }

    private static List<Integer> everySeat(Plan plan) {
        return plan.acceptances().stream().map(ProposalAcceptance::seat).toList();
    }

    SwapTransition on(SwapEvent event, SwapStateMachine machine) {
        NetworkConfig network = machine.network();
        return switch (event) {
            case SwapEvent.MessageReceived heard ->
                switch (heard.message()) {
                    case MessageToCoordinator.GiveUp giveUp -> onGiveUp(giveUp, heard, network);
                    case MessageToCoordinator.Sign sign
                    when LockSignatures.signedLock(plan, heard.owner(), sign.signature())
                            .isPresent() ->
                        EndedState.remind(
                                reviewing(old -> old.with(sign, heard.now(), network)), heard, cause.reason());
                    default -> EndedState.remind(this, heard, cause.reason());
                };
            // The abort carries the plan, so that a seat which missed it can still waive what others have locked.
            case SwapEvent.OwnerConnected(Address owner) ->
                SwapTransition.to(this)
                        .tell(owner, new MessageToAgent.Abort(plan.id(), cause.reason(), plan))
                        .and(forward(waivers, owner::equals));
            case SwapEvent.Observed observed -> {
                ObservedLocks locks = ObservedLocks.of(plan, observed.readings());
                yield reviewing(old -> old.observing(locks, plan, waivers, observed.now(), network))
                        .onObserved(locks, observed.now(), network);
            }
            case SwapEvent.LockTried late -> SwapTransition.to(this);
            case SwapEvent.Mislabelled mislabelled -> SwapTransition.to(onMislabelled(mislabelled.lock()));
            case SwapEvent.Revealed revealed -> ClaimingState.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused excused -> SwapTransition.to(reviewing(old -> old.excusing(excused.seats())));
        };
    }

    private AbortingState reviewing(UnaryOperator<AbortReview> change) {
        return review == null
                ? this
                : new AbortingState(plan, cause, lastLockExpected, waivers, reserved, change.apply(review));
    }

    /** The lock's recipient may have seen the label first, and was right to give up. */
    private AbortingState onMislabelled(LockTerms lock) {
        AbortCause named = cause.naming(AbortCause.mislabelled(plan, lock).noShows());
        int recipient = proposal().seatOf(proposal().legs().get(lock.leg()).to());
        return new AbortingState(plan, named, lastLockExpected, waivers, reserved, review)
                .reviewing(old -> old.excusing(List.of(recipient)));
    }

    private SwapTransition onGiveUp(
            MessageToCoordinator.GiveUp giveUp, SwapEvent.MessageReceived heard, NetworkConfig network) {
        List<RefundWaiver> all = new ArrayList<>(waivers);
        for (LockTerms lock : plan.incoming(giveUp.seat())) {
            giveUp.waivers().stream()
                    .filter(waiver -> waiver.isFrom(heard.owner(), lock))
                    .findFirst()
                    .filter(waiver -> all.stream().noneMatch(waiver::repeats)
                            && waiver.isValidFor(lock, network.htlc(lock.chain())))
                    .ifPresent(all::add);
        }
        SwapTransition step = SwapTransition.to(new AbortingState(plan, cause, lastLockExpected, all, reserved, review))
                .and(forward(all.subList(waivers.size(), all.size()), owner -> true));
        return all.containsAll(giveUp.waivers())
                ? step
                : step.refuse(heard, "a waiver is not the owner's for an incoming leg of the seat");
    }

    /** Gives each chosen sender the waivers of the locks that hold its legs. */
    private List<SwapEffect> forward(List<RefundWaiver> some, Predicate<Address> chosen) {
        Map<Address, Set<RefundWaiver>> bySender = new LinkedHashMap<>();
        for (LockTerms lock : plan.locks()) {
            some.stream()
                    .filter(waiver -> waiver.lock().equals(lock.id()) && chosen.test(lock.sender()))
                    .forEach(waiver -> bySender.computeIfAbsent(lock.sender(), sender -> new LinkedHashSet<>())
                            .add(waiver));
        }
        return bySender.entrySet().stream()
                .<SwapEffect>map(each -> new SwapEffect.Send(
                        each.getKey(), new MessageToAgent.Waivers(plan.id(), List.copyOf(each.getValue()))))
                .toList();
    }

    private SwapTransition onObserved(ObservedLocks locks, Instant now, NetworkConfig network) {
        AbortCause named = review == null ? cause : cause.naming(review.noShows(locks, now, network));
        if (locks.every(ObservedLocks.Lock::isOver)) {
            return SwapTransition.to(EndedState.of(plan, locks, named));
        }
        // An abort takes no signature back, so agents count their offers as used until the chain rules the lock out.
        List<Integer> stillReserved = locks.any(lock -> !lock.isUnread() && lock.mayStillBeMade())
                ? everySeat(plan)
                : locks.payersOf(lock -> lock.isUnread() ? reserved.contains(lock.payer()) : lock.holdsFunds());
        var next = new AbortingState(plan, named, lastLockExpected, waivers, stillReserved, review);
        boolean quiet = stillReserved.isEmpty()
                && !now.isBefore(lastLockExpected)
                && locks.every(lock ->
                        !lock.isUnread() && lock.seen().latest() == lock.seen().finalState());
        return SwapTransition.to(quiet ? new WatchingLateLocksState(next, locks.outcome()) : next)
                .and(locks.searchesForSecrets())
                .and(locks.refundsDue(waivers));
    }
}
