package dev.kula.agent.seat;

import dev.kula.agent.seat.SeatEffect.Claim;
import dev.kula.agent.seat.SeatEffect.Lock;
import dev.kula.agent.seat.SeatEffect.RefundLocks;
import dev.kula.agent.seat.SeatEffect.SendAcceptance;
import dev.kula.agent.seat.SeatEffect.SendDecline;
import dev.kula.agent.seat.SeatEffect.SendSecret;
import dev.kula.agent.seat.SeatEffect.SendWaivers;
import dev.kula.agent.seat.SeatEvent.AbortAsked;
import dev.kula.agent.seat.SeatEvent.AllLocked;
import dev.kula.agent.seat.SeatEvent.Observed;
import dev.kula.agent.seat.SeatEvent.PlanOvertaken;
import dev.kula.agent.seat.SeatEvent.PlanPassed;
import dev.kula.agent.seat.SeatEvent.PlanRefused;
import dev.kula.agent.seat.SeatEvent.Reconnected;
import dev.kula.agent.seat.SeatEvent.Restored;
import dev.kula.agent.seat.SeatEvent.SecretsHeard;
import dev.kula.agent.seat.SeatEvent.Stopping;
import dev.kula.agent.seat.SeatEvent.WaiversHeard;
import dev.kula.agent.seat.SeatState.Accepted;
import dev.kula.agent.seat.SeatState.Closed;
import dev.kula.agent.seat.SeatState.Exposed;
import dev.kula.agent.seat.SeatState.GaveUp;
import dev.kula.agent.seat.SeatState.Joined;
import dev.kula.agent.seat.SeatState.Locking;
import dev.kula.agent.seat.SeatState.Outcome;
import dev.kula.agent.seat.SeatState.Planned;
import dev.kula.agent.seat.SeatState.Released;
import dev.kula.agent.seat.SeatState.Uncertain;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Moves a seat from acceptance to its close. Messages only add to what the seat knows. It locks, releases, claims and
 * refunds only on what its own nodes show, and repeats each request until they show it done.
 */
public final class SeatStateMachine {
    private final SeatSafetyRules rules;
    private final Duration grace;
    private final Duration oldestHead;
    private final Instant startedAt;

    public SeatStateMachine(SeatSafetyRules rules, NetworkConfig network, Instant startedAt) {
        this.startedAt = startedAt;
        this.rules = rules;
        this.grace = network.grace();
        this.oldestHead = network.oldestHead();
    }

    /** Takes a seat in a proposal that has passed its checks. The secret must be fresh. */
    public SeatTransition accept(Proposal proposal, int seat, Secret secret) {
        return SeatTransition.to(new Accepted(proposal, seat, secret), new SendAcceptance(secret.hash()));
    }

    /** Applies one event. {@code wasReadFromDisk} is true if the seat was accepted before this process started. */
    public SeatTransition step(SeatState state, SeatEvent event, boolean wasReadFromDisk) {
        return switch (state) {
            case Accepted seat -> accepted(seat, event, wasReadFromDisk);
            case Locking seat -> locking(seat, event, wasReadFromDisk);
            case Joined seat -> joined(seat, event);
            case Released seat -> released(seat, event);
            case Uncertain seat -> uncertain(seat, event);
            case GaveUp seat -> gaveUp(seat, event);
            case Closed seat -> SeatTransition.to(seat);
        };
    }

    /** Whether the seat would release if its {@link ReleasePreconditions} allowed it. */
    public boolean needsReleaseFacts(Locking seat, LockReadings seen) {
        return seat.outgoing().stream().allMatch(lock -> rules.counts(seen.of(lock)))
                && (seat.isLeader() ? rules.holdsOtherSecrets(seat) : seat.allLocked())
                && rules.isSureToBePaid(seat.incoming(), seen);
    }

    private SeatTransition accepted(Accepted seat, SeatEvent event, boolean wasReadFromDisk) {
        Closed aborted = new Closed(seat.proposal(), seat.seat(), Outcome.ABORTED);
        return switch (event) {
            case PlanPassed(Plan plan)
            when seat.isInner() -> SeatTransition.to(new Joined(plan, seat.seat(), false, HeldWaivers.NONE));
            case PlanOvertaken late
            when seat.isInner() -> SeatTransition.to(aborted, new SendDecline("the seat can no longer sign"));
            case PlanPassed(Plan plan) -> SeatTransition.to(startLocking(seat, plan));
            case PlanOvertaken(Plan plan) -> giveUp(startLocking(seat, plan), wasReadFromDisk);
            case PlanRefused(String reason) -> SeatTransition.to(aborted, new SendDecline(reason));
            case AbortAsked abort ->
                SeatTransition.to(aborted, new SendDecline("the swap was stopped before its plan"));
            case Restored copy
            when !rules.goesOnInRestoredCopy() ->
                SeatTransition.to(aborted, new SendDecline("the agent's journal was restored"));
            case Reconnected again ->
                SeatTransition.to(seat, new SendAcceptance(seat.secret().hash()));
            case Observed seen when !rules.hasTimeToClaim(seat.proposal(), seen.now()) -> SeatTransition.to(aborted);
            default -> SeatTransition.to(seat);
        };
    }

    private static Locking startLocking(Accepted seat, Plan plan) {
        return new Locking(plan, seat.seat(), seat.secret(), false, List.of());
    }

    private SeatTransition locking(Locking seat, SeatEvent event, boolean wasReadFromDisk) {
        return switch (event) {
            case AllLocked word ->
                SeatTransition.to(new Locking(seat.plan(), seat.seat(), seat.secret(), true, seat.others()));
            case SecretsHeard heard -> {
                List<Secret> others = learn(seat.plan(), seat.others(), heard);
                // Only this seat could have revealed its own secret. So it did release, and the journal has lost that
                // record.
                yield SeatTransition.to(
                        others.contains(seat.secret()) && rules.mayHaveReleased(wasReadFromDisk)
                                ? new Released(
                                        seat.plan(),
                                        seat.seat(),
                                        seat.secret(),
                                        others,
                                        Instant.EPOCH,
                                        HeldWaivers.NONE)
                                : new Locking(seat.plan(), seat.seat(), seat.secret(), seat.allLocked(), others));
            }
            case AbortAsked abort -> giveUp(seat, wasReadFromDisk);
            case Restored copy when !rules.goesOnInRestoredCopy() -> giveUp(seat, wasReadFromDisk);
            case Observed seen
            when !rules.hasTimeToClaim(seat.proposal(), seen.now()) || isPaidByAnotherSwap(seat, seen.facts()) ->
                giveUp(seat, wasReadFromDisk);
            case Observed seen -> lockAndRelease(seat, seen);
            default -> SeatTransition.to(seat);
        };
    }

    private boolean isPaidByAnotherSwap(Locking seat, ReleasePreconditions facts) {
        return facts.labels().values().stream().anyMatch(label -> !rules.isLabelledFor(seat.plan(), label));
    }

    private SeatTransition lockAndRelease(Locking seat, Observed seen) {
        ReleasePreconditions facts = seen.facts();
        if (needsReleaseFacts(seat, seen.readings())
                && seat.incoming().stream()
                        .allMatch(lock ->
                                rules.isLabelledFor(seat.plan(), facts.labels().get(lock.id())))
                && rules.canClaim(facts)) {
            var released =
                    new Released(seat.plan(), seat.seat(), seat.secret(), seat.others(), seen.now(), HeldWaivers.NONE);
            return SeatTransition.to(released, new SendSecret(seat.secret()));
        }
        return new SeatTransition(seat, locks(seat, seen));
    }

    /** A request for each outgoing lock that is missing and can still be made. */
    private List<SeatEffect> locks(Planned seat, Observed seen) {
        Set<Bytes32> asked = new HashSet<>();
        return seat.outgoing().stream()
                .filter(lock -> seen.readings().of(lock).latest() == LockState.NONE
                        && isFresh(seen.readings().of(lock), seen.now())
                        && seen.now().isBefore(lock.lockBy())
                        && asked.add(lock.id()))
                .<SeatEffect>map(Lock::new)
                .toList();
    }

    private SeatTransition joined(Joined seat, SeatEvent event) {
        Joined calledOff = new Joined(seat.plan(), seat.seat(), true, seat.waivers());
        return switch (event) {
            case AbortAsked abort
            when !rules.signatureOutlivesAbort() ->
                SeatTransition.to(new Closed(seat.proposal(), seat.seat(), Outcome.ABORTED));
            case AbortAsked abort -> SeatTransition.to(calledOff);
            case Restored copy when !rules.goesOnInRestoredCopy() -> SeatTransition.to(calledOff);
            case WaiversHeard(List<RefundWaiver> waivers, Instant now) ->
                SeatTransition.to(new Joined(
                        seat.plan(),
                        seat.seat(),
                        seat.calledOff(),
                        seat.waivers().plus(waivers, now)));
            case Observed seen when isOver(seat, seen.readings()) -> close(seat, seen.readings());
            case Observed seen ->
                new SeatTransition(
                        seat,
                        Stream.concat(
                                        seat.calledOff() ? Stream.empty() : locks(seat, seen).stream(),
                                        refunds(seat, seat.waivers(), seen).stream())
                                .toList());
            default -> SeatTransition.to(seat);
        };
    }

    private boolean isFresh(LockReading reading, Instant now) {
        return !reading.latestTime().plus(oldestHead).isBefore(now);
    }

    private SeatTransition giveUp(Locking seat, boolean wasReadFromDisk) {
        return rules.mayHaveReleased(wasReadFromDisk)
                ? SeatTransition.to(
                        new Uncertain(seat.plan(), seat.seat(), seat.others(), HeldWaivers.NONE),
                        new SendWaivers(List.of()))
                : SeatTransition.to(rules.afterGivingUp(seat), new SendWaivers(seat.incoming()));
    }

    private SeatTransition released(Released seat, SeatEvent event) {
        return switch (event) {
            case SecretsHeard heard -> {
                List<Secret> others = learn(seat.plan(), seat.others(), heard);
                Instant learnedAt = others.equals(seat.others()) ? seat.learnedAt() : heard.now();
                yield SeatTransition.to(
                        new Released(seat.plan(), seat.seat(), seat.secret(), others, learnedAt, seat.waivers()));
            }
            case WaiversHeard(List<RefundWaiver> waivers, Instant now) ->
                SeatTransition.to(new Released(
                        seat.plan(),
                        seat.seat(),
                        seat.secret(),
                        seat.others(),
                        seat.learnedAt(),
                        seat.waivers().plus(waivers, now)));
            // The first send may never have happened, so a resend must meet the same deadline as a release.
            case Reconnected(Instant now)
            when rules.hasTimeToClaim(seat.proposal(), now) -> SeatTransition.to(seat, new SendSecret(seat.secret()));
            case Stopping stop
            when rules.claimsBeforeStopping() ->
                SeatTransition.to(new Released(
                        seat.plan(), seat.seat(), seat.secret(), seat.others(), Instant.EPOCH, seat.waivers()));
            case Observed seen -> claimOrWaive(seat, seat.learnedAt(), seen);
            default -> SeatTransition.to(seat);
        };
    }

    private SeatTransition uncertain(Uncertain seat, SeatEvent event) {
        return switch (event) {
            case SecretsHeard heard ->
                SeatTransition.to(new Uncertain(
                        seat.plan(), seat.seat(), learn(seat.plan(), seat.heard(), heard), seat.waivers()));
            case WaiversHeard(List<RefundWaiver> waivers, Instant now) ->
                SeatTransition.to(new Uncertain(
                        seat.plan(), seat.seat(), seat.heard(), seat.waivers().plus(waivers, now)));
            case Reconnected again -> SeatTransition.to(seat, new SendWaivers(List.of()));
            // The margin allows for a chain's clock that runs ahead of the agent's.
            case Observed seen
            when rules.neverReleased(seat, seen.readings(), startedAt.plus(oldestHead)) ->
                SeatTransition.to(
                        new GaveUp(seat.plan(), seat.seat(), seat.waivers()), new SendWaivers(seat.incoming()));
            case Observed seen -> claimOrWaive(seat, Instant.EPOCH, seen);
            default -> SeatTransition.to(seat);
        };
    }

    private SeatTransition claimOrWaive(Exposed seat, Instant learnedAt, Observed seen) {
        if (rules.mayWaive(seat, seen.readings())) {
            return SeatTransition.to(
                    new GaveUp(seat.plan(), seat.seat(), seat.waivers()), new SendWaivers(seat.incoming()));
        }
        if (isOver(seat, seen.readings())) {
            return close(seat, seen.readings());
        }
        // Claims go first: they have a deadline, and a refund has none.
        return new SeatTransition(
                seat,
                Stream.concat(claims(seat, learnedAt, seen).stream(), refunds(seat, seat.waivers(), seen).stream())
                        .toList());
    }

    /**
     * The claim that is due, if any. The seat waits a grace period for the relayer, unless it needs that time for its
     * own claim.
     */
    private Optional<SeatEffect> claims(Exposed seat, Instant learnedAt, Observed seen) {
        Instant lastCall = seat.proposal()
                .seats()
                .get(seat.seat())
                .deadline()
                .minus(seat.proposal().reactionTime());
        Instant graceEnds = Collections.min(List.of(learnedAt, lastCall)).plus(grace);
        List<LockTerms> unclaimed = seat.incoming().stream()
                .filter(lock -> seen.readings().of(lock).isClaimable(lock.deadline()))
                .toList();
        if (unclaimed.isEmpty() || seen.now().isBefore(graceEnds)) {
            return Optional.empty();
        }
        return seat.allSecrets().map(secrets -> new Claim(unclaimed, secrets));
    }

    private SeatTransition gaveUp(GaveUp seat, SeatEvent event) {
        return switch (event) {
            case WaiversHeard(List<RefundWaiver> waivers, Instant now) ->
                SeatTransition.to(
                        new GaveUp(seat.plan(), seat.seat(), seat.waivers().plus(waivers, now)));
            case Reconnected again -> SeatTransition.to(seat, new SendWaivers(seat.incoming()));
            case Observed seen when isOver(seat, seen.readings()) -> close(seat, seen.readings());
            case Observed seen ->
                new SeatTransition(
                        seat, refunds(seat, seat.waivers(), seen).stream().toList());
            default -> SeatTransition.to(seat);
        };
    }

    private Optional<SeatEffect> refunds(Planned seat, HeldWaivers waivers, Observed seen) {
        Instant graceBegan = seen.now().minus(grace);
        List<RefundRequest> due = seat.outgoing().stream()
                .flatMap(lock -> RefundRequest.ifDue(lock, seen.readings().of(lock), waivers.all()).stream())
                .filter(refund -> !graceBegan.isBefore(
                        refund.isWaived() ? waivers.heardAt() : refund.terms().deadline()))
                .toList();
        return due.isEmpty() ? Optional.empty() : Optional.of(new RefundLocks(due));
    }

    /**
     * A seat that gave up stays open while an incoming leg is locked, so that it can resend a waiver that the
     * coordinator missed.
     */
    private static boolean isOver(Planned seat, LockReadings seen) {
        return seat.outgoing().stream().allMatch(lock -> seen.of(lock).isOver(lock))
                && seat.incoming().stream().allMatch(lock -> {
                    LockReading reading = seen.of(lock);
                    boolean neverCame = seat instanceof GaveUp && reading.latest() == LockState.NONE;
                    return neverCame || reading.finalState() == LockState.CLAIMED || reading.canNeverPay(lock);
                });
    }

    private static SeatTransition close(Planned seat, LockReadings seen) {
        Set<LockState> outgoing =
                seat.outgoing().stream().map(lock -> seen.of(lock).finalState()).collect(Collectors.toSet());
        boolean wasPaid =
                seat.incoming().stream().allMatch(lock -> seen.of(lock).finalState() == LockState.CLAIMED);
        Outcome outcome;
        if (outgoing.contains(LockState.CLAIMED)) {
            outcome = wasPaid ? Outcome.SETTLED : Outcome.UNPAID;
        } else {
            outcome = outgoing.contains(LockState.REFUNDED) ? Outcome.REFUNDED : Outcome.ABORTED;
        }
        return SeatTransition.to(new Closed(seat.proposal(), seat.seat(), outcome));
    }

    private static List<Secret> learn(Plan plan, List<Secret> known, SecretsHeard heard) {
        Set<Bytes32> hashes = Set.copyOf(plan.hashes());
        return Stream.concat(known.stream(), heard.secrets().stream().filter(secret -> hashes.contains(secret.hash())))
                .distinct()
                .toList();
    }
}
