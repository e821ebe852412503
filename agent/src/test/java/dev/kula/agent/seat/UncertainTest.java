package dev.kula.agent.seat;

import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.stepAfterRestart;
import static dev.kula.protocol.lock.LockState.CLAIMED;
import static dev.kula.protocol.lock.LockState.LOCKED;
import static dev.kula.protocol.lock.LockState.REFUNDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rule 13: a seat that was read from disk may have released since. */
class UncertainTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private final SeatFixture.Scene locked = ring.all(LOCKED, NOW);
    private final SeatTransition gaveUp = stepAfterRestart(ring.locking(B), new SeatEvent.AbortAsked());

    @Test
    void itGivesUpWithNoWaiverAndNeverReleases() {
        assertThat(gaveUp.effects()).containsExactly(new SeatEffect.SendWaivers(List.of()));
        assertThat(stepAfterRestart(gaveUp.state(), locked.observed()).effects())
                .isEmpty();
    }

    @Test
    void itWaivesOnceItsOwnLegsAreFinallyBack() {
        List<LockTerms> outgoing = ring.plan.outgoing(B);

        assertThat(stepAfterRestart(
                                gaveUp.state(),
                                locked.with(outgoing, REFUNDED, LOCKED).observed())
                        .effects())
                .isEmpty();
        assertThat(stepAfterRestart(
                                gaveUp.state(),
                                locked.with(outgoing, REFUNDED, REFUNDED).observed())
                        .effects())
                .containsExactly(new SeatEffect.SendWaivers(ring.plan.incoming(B)));
    }

    @Test
    void itWaivesOnceABlockFromAfterItsStartShowsThatItNeverLocked() {
        List<LockTerms> one = ring.plan.outgoing(B).subList(0, 1);
        SeatEvent tooEarly = ring.all(LOCKED, NOW.plusSeconds(10))
                .with(one, LockState.NONE, LockState.NONE)
                .observed();
        SeatEvent later = ring.all(LOCKED, NOW.plusSeconds(11))
                .with(one, LockState.NONE, LockState.NONE)
                .observed();

        assertThat(stepAfterRestart(gaveUp.state(), tooEarly).effects()).isEmpty();
        assertThat(stepAfterRestart(gaveUp.state(), later).effects())
                .containsExactly(new SeatEffect.SendWaivers(ring.plan.incoming(B)));
    }

    @Test
    void itClaimsOnceItsSecretTurnsOutToBePublic() {
        SeatEvent taken = locked.with(ring.plan.outgoing(B), CLAIMED, LOCKED).observed();
        for (SeatState before : List.of(ring.locking(B), gaveUp.state())) {
            SeatState after = stepAfterRestart(before, new SeatEvent.SecretsHeard(ring.secrets, NOW))
                    .state();

            assertThat(stepAfterRestart(after, taken).effects())
                    .containsExactly(new SeatEffect.Claim(ring.plan.incoming(B), ring.secrets));
        }
    }

    @Test
    void inARestoredCopyNoSeatGoesOnToLockOrRelease() {
        assertThat(stepAfterRestart(ring.accepted(B), new SeatEvent.Restored()).state())
                .isInstanceOf(SeatState.Closed.class);
        assertThat(stepAfterRestart(ring.locking(B), new SeatEvent.Restored())).isEqualTo(gaveUp);
    }
}
