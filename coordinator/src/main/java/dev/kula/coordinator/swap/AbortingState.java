package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The swap is called off, and its locks are being refunded, by waiver or at their deadlines.
 *
 * @param lastLockExpected until this time, a leg that is not locked may still have a lock pending
 * @param waivers the waivers whose signatures have been checked
 * @param reserved the seats whose funds are in a lock; all of them until the locks have been read
 */
public record AbortingState(
        Plan plan, AbortCause cause, Instant lastLockExpected, List<RefundWaiver> waivers, List<Integer> reserved)
        implements SwapState {

    public AbortingState {
        waivers = List.copyOf(waivers);
        reserved = List.copyOf(reserved);
    }

    static SwapTransition begin(Plan plan, AbortCause cause, Instant lastLockExpected) {
        List<Integer> everySeat =
                plan.acceptances().stream().map(ProposalAcceptance::seat).toList();
        return SwapTransition.to(new AbortingState(plan, cause, lastLockExpected, List.of(), everySeat))
                .announce(cause);
    }

    static SwapTransition begin(
            Plan plan,
            MessageToCoordinator.GiveUp giveUp,
            SwapEvent.MessageReceived heard,
            Instant lastLockExpected,
            SwapStateMachine machine) {
        SwapTransition begun = begin(
                plan, AbortCause.gaveUp(giveUp, plan.proposal(), heard.now(), machine.network()), lastLockExpected);
        SwapTransition waived = machine.step(begun.state(), heard);
        return new SwapTransition(waived.state(), begun.effects()).and(waived.effects());
    }

    SwapTransition on(SwapEvent event, SwapStateMachine machine) {
        return switch (event) {
            case SwapEvent.MessageReceived heard ->
                heard.message() instanceof MessageToCoordinator.GiveUp giveUp
                        ? onGiveUp(giveUp, heard, machine.network())
                        : EndedState.remind(this, heard, cause.reason());

            case SwapEvent.OwnerConnected(Address owner) ->
                SwapTransition.to(this)
                        .tell(owner, new MessageToAgent.Abort(plan.id(), cause.reason(), plan))
                        .and(forward(waivers, owner::equals));
            case SwapEvent.Observed observed -> onObserved(ObservedLocks.of(plan, observed.readings()), observed.now());
            case SwapEvent.Revealed revealed -> ClaimingState.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused late -> SwapTransition.to(this);
        };
    }

    private SwapTransition onGiveUp(
            MessageToCoordinator.GiveUp giveUp, SwapEvent.MessageReceived heard, NetworkConfig network) {
        List<RefundWaiver> fresh = new ArrayList<>();
        for (LockTerms lock : plan.incoming(giveUp.seat())) {
            if (waiverOf(lock, waivers).isEmpty()) {
                waiverOf(lock, giveUp.waivers())
                        .filter(waiver -> waiver.isValidFor(lock, network.htlc(lock.chain())))
                        .ifPresent(fresh::add);
            }
        }
        List<RefundWaiver> all = Stream.concat(waivers.stream(), fresh.stream()).toList();
        SwapTransition step = SwapTransition.to(new AbortingState(plan, cause, lastLockExpected, all, reserved))
                .and(forward(fresh, owner -> true));
        return all.containsAll(giveUp.waivers())
                ? step
                : step.refuse(heard, "a waiver is not the owner's for an incoming leg of the seat");
    }

    /** Gives each chosen sender the waivers of its own locks. */
    private List<SwapEffect> forward(List<RefundWaiver> some, Predicate<Address> chosen) {
        Map<Address, List<RefundWaiver>> bySender = new LinkedHashMap<>();
        for (LockTerms lock : plan.locks()) {
            waiverOf(lock, some)
                    .filter(waiver -> chosen.test(lock.sender()))
                    .ifPresent(waiver -> bySender.computeIfAbsent(lock.sender(), sender -> new ArrayList<>())
                            .add(waiver));
        }
        return bySender.entrySet().stream()
                .<SwapEffect>map(each ->
                        new SwapEffect.Send(each.getKey(), new MessageToAgent.Waivers(plan.id(), each.getValue())))
                .toList();
    }

    private static Optional<RefundWaiver> waiverOf(LockTerms lock, List<RefundWaiver> among) {
        Bytes32 id = lock.id();
        return among.stream().filter(waiver -> waiver.lock().equals(id)).findFirst();
    }

    private SwapTransition onObserved(ObservedLocks locks, Instant now) {
        if (locks.every(ObservedLocks.Lock::isOver)) {
            return SwapTransition.to(EndedState.of(plan, locks, cause));
        }
        List<Integer> stillReserved =
                locks.payersOf(lock -> lock.isUnread() ? reserved.contains(lock.payer()) : lock.holdsFunds());
        var next = new AbortingState(plan, cause, lastLockExpected, waivers, stillReserved);
        boolean quiet = stillReserved.isEmpty()
                && !now.isBefore(lastLockExpected)
                && locks.every(lock ->
                        !lock.isUnread() && lock.seen().latest() == lock.seen().finalState());
        return SwapTransition.to(quiet ? new WatchingLateLocksState(next, locks.outcome()) : next)
                .and(locks.searchesForSecrets())
                .and(locks.refundsDue(waivers));
    }
}
