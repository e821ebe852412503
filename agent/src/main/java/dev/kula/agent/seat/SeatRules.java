package dev.kula.agent.seat;

import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rules of settlement that an agent keeps, numbered as in docs/protocol.md. Rules 4 and 5 are the contract's.
 *
 * <p>The class is open only so that tests can break one rule at a time and show that funds are then lost.
 */
public class SeatRules {
    /** Rule 1: a lock that is not final can be undone after the secret has left. */
    boolean counts(LockReading incoming) {
        return incoming.isFinallyLocked();
    }

    /** Rule 2: a secret unlocks every outgoing leg, so it leaves only once the seat is sure to be paid in full. */
    boolean isSureToBePaid(List<Terms> incoming, Readings seen) {
        return incoming.stream().allMatch(lock -> counts(seen.of(lock)));
    }

    /** Rule 3: whoever claims from a follower, even at the last second, leaves it time to claim in turn. */
    boolean leavesTimeToReact(Proposal proposal, int follower) {
        Instant earliestIncoming = proposal.seats().get(follower).deadline();
        return proposal.outgoing(follower).stream()
                .allMatch(leg ->
                        !proposal.deadlineOf(leg).plus(proposal.reactionTime()).isAfter(earliestIncoming));
    }

    /** Rule 6: the leader's legs end first, so it cannot wait for a secret that someone else holds back. */
    boolean holdsOtherSecrets(SeatState.Locking leader) {
        return leader.plan()
                .arrange(Stream.concat(Stream.of(leader.secret()), leader.others().stream())
                        .toList())
                .isPresent();
    }

    /** Rule 7: a leader that releases later may not get its own claim through. */
    boolean hasTimeToClaim(Proposal proposal, Instant now) {
        return !now.isAfter(proposal.releaseBy());
    }

    /** Rule 8: a seat that has waived its incoming legs must never release, so it keeps no secret to release. */
    SeatState afterGivingUp(SeatState.Locking seat) {
        return new SeatState.GaveUp(seat.plan(), seat.seat(), HeldWaivers.NONE);
    }

    /** Rule 9: once the secret is out, the incoming legs are the seat's only cover until no outgoing leg can pay. */
    boolean mayWaive(SeatState.Released seat, Readings seen) {
        return seat.outgoing().stream().allMatch(lock -> seen.of(lock).canNeverPay(lock.deadline()));
    }

    /** One incoming lock must not pay for two seats, which it could if two plans shared a hashlock. */
    boolean isFresh(Plan plan, History history) {
        return plan.locks().stream().map(Terms::id).distinct().count()
                        == plan.locks().size()
                && !history.hasHashlockOutside(plan.id(), plan.hashlock())
                && plan.hashes().stream().noneMatch(hash -> history.hasHashOutside(plan.id(), hash));
    }
}
