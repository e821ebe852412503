package dev.kula.agent.seat;

import static dev.kula.agent.seat.SeatFixture.A;
import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.FIRST_DEADLINE;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.step;
import static dev.kula.protocol.lock.LockState.CLAIMED;
import static dev.kula.protocol.lock.LockState.LOCKED;
import static dev.kula.protocol.lock.LockState.REFUNDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.LockTerms;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleasedTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private final SeatState.Released waiting = ring.released(B, List.of());
    private final SeatEffect claim = new SeatEffect.Claim(ring.plan.incoming(B), ring.secrets);
    private final SeatEffect waive = new SeatEffect.SendWaivers(ring.plan.incoming(B));
    private final List<LockTerms> outgoing = ring.plan.outgoing(B);
    private final Instant outgoingDeadline = outgoing.getFirst().deadline();

    private SeatState informedAt(Instant time) {
        return step(waiting, new SeatEvent.SecretsHeard(ring.secrets, time)).state();
    }

    @Test
    void itClaimsForItselfOnceTheRelayersGraceIsOver() {
        assertThat(step(informedAt(NOW), ring.all(LOCKED, NOW.plusSeconds(4))).effects())
                .isEmpty();
        assertThat(step(informedAt(NOW), ring.all(LOCKED, NOW.plusSeconds(5))).effects())
                .containsExactly(claim);
    }

    @Test
    void hearingTheSecretsAgainDoesNotExtendTheGrace() {
        SeatState seat = step(informedAt(NOW), new SeatEvent.SecretsHeard(ring.secrets, NOW.plusSeconds(4)))
                .state();

        assertThat(step(seat, ring.all(LOCKED, NOW.plusSeconds(5))).effects()).containsExactly(claim);
    }

    @Test
    void aSeatThatLearnsLateGivesNoGrace() {
        Instant late = outgoingDeadline.plusSeconds(10);

        assertThat(step(informedAt(late), ring.all(LOCKED, late).with(outgoing, CLAIMED, CLAIMED))
                        .effects())
                .containsExactly(claim);
    }

    @Test
    void rule9ItDoesNotWaiveWhileAnOutgoingLegCanStillPay() {
        assertThat(step(waiting, new SeatEvent.AbortAsked())).isEqualTo(SeatTransition.to(waiting));
        assertThat(step(waiting, ring.all(LOCKED, NOW).with(outgoing.subList(0, 1), REFUNDED, REFUNDED))
                        .effects())
                .isEmpty();
        assertThat(step(waiting, ring.all(LOCKED, NOW).with(outgoing, REFUNDED, LOCKED))
                        .effects())
                .isEmpty();
        // The newest block is past the deadline, but the final one is not.
        assertThat(step(waiting, ring.all(LOCKED, outgoingDeadline)).effects()).isEmpty();
    }

    @Test
    void rule9ItWaivesOnceNoOutgoingLegCanPay() {
        assertThat(step(waiting, ring.all(LOCKED, NOW).with(outgoing, REFUNDED, REFUNDED))
                        .effects())
                .containsExactly(waive);
        assertThat(step(waiting, ring.all(LOCKED, outgoingDeadline.plusSeconds(1)))
                        .effects())
                .containsExactly(waive);
    }

    @Test
    void rule7ALeaderThatRestartsTooLateKeepsASecretThatMayNeverHaveLeft() {
        SeatState leader = ring.released(A, ring.secrets.subList(1, 3));

        assertThat(step(leader, new SeatEvent.Reconnected(NOW)).effects())
                .containsExactly(new SeatEffect.SendSecret(ring.secrets.get(A)));
        assertThat(step(
                                leader,
                                new SeatEvent.Reconnected(
                                        ring.proposal.releaseBy().plusSeconds(1)))
                        .effects())
                .isEmpty();
        assertThat(step(leader, ring.all(LOCKED, FIRST_DEADLINE)).effects()).isEmpty();
    }

    @Test
    void itClosesOnlyOnFinalStates() {
        assertThat(step(waiting, ring.all(CLAIMED, NOW).with(ring.plan.incoming(B), CLAIMED, LOCKED))
                        .state())
                .isEqualTo(waiting);
        assertThat(step(waiting, ring.all(CLAIMED, NOW)).state())
                .isEqualTo(new SeatState.Closed(ring.proposal, B, SeatState.Outcome.SETTLED));
    }

    @Test
    void aMissedWindowIsCalledWhatItIs() {
        SeatFixture.Scene missed = ring.all(CLAIMED, NOW.plusSeconds(999)).with(ring.plan.incoming(B), LOCKED, LOCKED);

        assertThat(step(waiting, missed).state())
                .isEqualTo(new SeatState.Closed(ring.proposal, B, SeatState.Outcome.UNPAID));
    }
}
