package dev.kula.agent.seat;

import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.step;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.LockState;
import org.junit.jupiter.api.Test;

class AcceptedTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private final SeatState.Closed aborted = new SeatState.Closed(ring.proposal, B, SeatState.Outcome.ABORTED);

    @Test
    void aSoundPlanStartsTheLocking() {
        assertThat(step(ring.accepted(B), new SeatEvent.PlanPassed(ring.plan)).state())
                .isInstanceOf(SeatState.Locking.class);
    }

    @Test
    void anUnsoundPlanIsDeclinedWithoutAWaiverThatCouldHitAnotherSeatsLock() {
        assertThat(step(ring.accepted(B), new SeatEvent.PlanRefused("reused")))
                .isEqualTo(SeatTransition.to(aborted, new SeatEffect.SendDecline("reused")));
    }

    @Test
    void aSeatThatCanNoLongerLockFreesThoseWhoDid() {
        SeatTransition step = step(ring.accepted(B), new SeatEvent.PlanOvertaken(ring.plan));

        assertThat(step.effects()).containsExactly(new SeatEffect.SendWaivers(ring.plan.incoming(B)));
    }

    @Test
    void withNoPlanInTimeTheSeatFreesItsOffer() {
        SeatTransition step = step(
                ring.accepted(B),
                ring.all(LockState.NONE, ring.proposal.releaseBy().plusSeconds(1)));

        assertThat(step.state()).isEqualTo(aborted);
        assertThat(step.state().drawsOnOffers()).isFalse();
    }
}
