package dev.kula.agent.seat;

import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.C;
import static dev.kula.agent.seat.SeatFixture.CHAIN;
import static dev.kula.agent.seat.SeatFixture.KEYS;
import static dev.kula.agent.seat.SeatFixture.NETWORK;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.step;
import static dev.kula.protocol.lock.LockState.LOCKED;
import static dev.kula.protocol.lock.LockState.NONE;
import static dev.kula.protocol.lock.LockState.REFUNDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import java.util.List;
import org.junit.jupiter.api.Test;

class GaveUpTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private final SeatState seat = new SeatState.GaveUp(ring.plan, B, HeldWaivers.NONE);
    private final LockTerms first = ring.plan.outgoing(B).getFirst();

    @Test
    void itRefundsByWaiverIfTheRelayerDoesNot() {
        RefundWaiver waiver = RefundWaiver.of(first, NETWORK.htlc(CHAIN), KEYS.get(C));
        SeatState waived =
                step(seat, new SeatEvent.WaiversHeard(List.of(waiver), NOW)).state();

        assertThat(step(waived, ring.all(LOCKED, NOW.plusSeconds(4))).effects()).isEmpty();
        assertThat(step(waived, ring.all(LOCKED, NOW.plusSeconds(5))).effects())
                .containsExactly(new SeatEffect.RefundLocks(List.of(new RefundRequest(first, List.of(waiver)))));
    }

    @Test
    void withNoWaiverItRefundsAfterTheDeadline() {
        assertThat(step(seat, ring.all(LOCKED, first.deadline().minusSeconds(1)))
                        .effects())
                .isEmpty();
        assertThat(step(seat, ring.all(LOCKED, first.deadline().plusSeconds(5))).effects())
                .singleElement()
                .isInstanceOf(SeatEffect.RefundLocks.class);
    }

    @Test
    void itWatchesALockThatHasNotLandedUntilItNoLongerCan() {
        assertThat(step(seat, ring.all(NONE, first.deadline())).state()).isEqualTo(seat);
        assertThat(step(seat, ring.all(NONE, first.deadline().plusSeconds(1))).state())
                .isEqualTo(new SeatState.Closed(ring.proposal, B, SeatState.Outcome.ABORTED));
    }

    @Test
    void itClosesOnceItsFundsAreBack() {
        assertThat(step(seat, ring.all(NONE, NOW).with(ring.plan.outgoing(B), REFUNDED, REFUNDED))
                        .state())
                .isEqualTo(new SeatState.Closed(ring.proposal, B, SeatState.Outcome.REFUNDED));
    }

    @Test
    void aRescuerDoesNotTakeTheLocksThatItWaivedForPayments() {
        assertThat(JournaledLocksAndSecrets.of(List.of(seat)).locks()).isEqualTo(ring.plan.outgoing(B));
    }
}
