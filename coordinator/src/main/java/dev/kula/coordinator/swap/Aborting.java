package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.lock.Waiver;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.network.Network;
import dev.kula.protocol.swap.Acceptance;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The swap is off, and its locks go back: by waiver, or at their deadlines.
 *
 * @param lastLockExpected until then, a leg that is not locked may be on its way
 * @param waivers each checked
 * @param reserved the seats whose funds are in a lock; all of them until the locks have been read
 */
public record Aborting(Plan plan, Cause cause, Instant lastLockExpected, List<Waiver> waivers, List<Integer> reserved)
        implements SwapState {

    public Aborting {
        waivers = List.copyOf(waivers);
        reserved = List.copyOf(reserved);
    }

    static Step begin(Plan plan, Cause cause, Instant lastLockExpected) {
        List<Integer> everySeat =
                plan.acceptances().stream().map(Acceptance::seat).toList();
        return Step.to(new Aborting(plan, cause, lastLockExpected, List.of(), everySeat))
                .announce(cause);
    }

    static Step begin(
            Plan plan,
            ToCoordinator.GiveUp giveUp,
            SwapEvent.Heard heard,
            Instant lastLockExpected,
            SwapMachine machine) {
        Step begun =
                begin(plan, Cause.gaveUp(giveUp, plan.proposal(), heard.now(), machine.network()), lastLockExpected);
        Step waived = machine.step(begun.state(), heard);
        return new Step(waived.state(), begun.effects()).and(waived.effects());
    }

    Step on(SwapEvent event, SwapMachine machine) {
        return switch (event) {
            case SwapEvent.Heard heard ->
                heard.message() instanceof ToCoordinator.GiveUp giveUp
                        ? onGiveUp(giveUp, heard, machine.network())
                        : Ended.remind(this, heard, cause.reason());

            case SwapEvent.Greeted(Address owner) ->
                Step.to(this)
                        .tell(owner, new ToAgent.Abort(plan.id(), cause.reason(), plan))
                        .and(forward(waivers, owner::equals));
            case SwapEvent.Observed observed -> onObserved(Locks.of(plan, observed.readings()), observed.now());
            case SwapEvent.Revealed revealed -> Claiming.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused late -> Step.to(this);
        };
    }

    private Step onGiveUp(ToCoordinator.GiveUp giveUp, SwapEvent.Heard heard, Network network) {
        List<Waiver> fresh = new ArrayList<>();
        for (Terms lock : plan.incoming(giveUp.seat())) {
            if (waiverOf(lock, waivers).isEmpty()) {
                waiverOf(lock, giveUp.waivers())
                        .filter(waiver -> waiver.isValidFor(lock, network.htlc(lock.chain())))
                        .ifPresent(fresh::add);
            }
        }
        List<Waiver> all = Stream.concat(waivers.stream(), fresh.stream()).toList();
        Step step = Step.to(new Aborting(plan, cause, lastLockExpected, all, reserved))
                .and(forward(fresh, owner -> true));
        return all.containsAll(giveUp.waivers())
                ? step
                : step.refuse(heard, "a waiver is not the owner's for an incoming leg of the seat");
    }

    /** Gives each chosen sender the waivers of its own locks. */
    private List<Effect> forward(List<Waiver> some, Predicate<Address> chosen) {
        Map<Address, List<Waiver>> bySender = new LinkedHashMap<>();
        for (Terms lock : plan.locks()) {
            waiverOf(lock, some)
                    .filter(waiver -> chosen.test(lock.sender()))
                    .ifPresent(waiver -> bySender.computeIfAbsent(lock.sender(), sender -> new ArrayList<>())
                            .add(waiver));
        }
        return bySender.entrySet().stream()
                .<Effect>map(each -> new Effect.Send(each.getKey(), new ToAgent.Waivers(plan.id(), each.getValue())))
                .toList();
    }

    private static Optional<Waiver> waiverOf(Terms lock, List<Waiver> among) {
        Bytes32 id = lock.id();
        return among.stream().filter(waiver -> waiver.lock().equals(id)).findFirst();
    }

    private Step onObserved(Locks locks, Instant now) {
        if (locks.every(Locks.Lock::isOver)) {
            return Step.to(Ended.of(plan, locks, cause));
        }
        List<Integer> stillReserved =
                locks.payersOf(lock -> lock.isUnread() ? reserved.contains(lock.payer()) : lock.holdsFunds());
        var next = new Aborting(plan, cause, lastLockExpected, waivers, stillReserved);
        boolean quiet = stillReserved.isEmpty()
                && !now.isBefore(lastLockExpected)
                && locks.every(lock ->
                        !lock.isUnread() && lock.seen().latest() == lock.seen().finalState());
        return Step.to(quiet ? new Watching(next, locks.outcome()) : next)
                .and(locks.searchesForSecrets())
                .and(locks.refundsDue(waivers));
    }
}
