package dev.kula.agent.seat;

import static dev.kula.agent.seat.SeatFixture.A;
import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.DELTA;
import static dev.kula.agent.seat.SeatFixture.FIRST_DEADLINE;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.step;
import static dev.kula.protocol.lock.LockState.LOCKED;
import static dev.kula.protocol.lock.LockState.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReadings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LockingTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private final SeatFixture.Scene locked = ring.all(LOCKED, NOW);

    @Test
    void itLocksEveryOutgoingLegAtOnce() {
        assertThat(step(ring.locking(B), ring.all(NONE, NOW)).effects())
                .containsExactlyElementsOf(
                        ring.plan.outgoing(B).stream().map(SeatEffect.Lock::new).toList());
    }

    @Test
    void itDoesNotLockOnTheWordOfALaggingOrSilentNode() {
        LockReadings stale = ring.all(NONE, NOW.minusSeconds(11)).observed().readings();

        assertThat(step(ring.locking(B), new SeatEvent.Observed(stale, ReleasePreconditions.UNKNOWN, NOW))
                        .effects())
                .isEmpty();
        assertThat(step(ring.locking(B), new SeatEvent.Observed(LockReadings.NONE, ReleasePreconditions.UNKNOWN, NOW))
                        .effects())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {A, B})
    void itReleasesOnceItIsSureToBePaid(int seat) {
        SeatTransition step = step(ring.locking(seat), locked);

        assertThat(step.state()).isInstanceOf(SeatState.Released.class);
        assertThat(step.effects()).containsExactly(new SeatEffect.SendSecret(ring.secrets.get(seat)));
    }

    @ParameterizedTest
    @ValueSource(ints = {A, B})
    void rule1ALockThatIsNotFinalDoesNotCount(int seat) {
        assertThat(step(ring.locking(seat), locked.with(ring.plan.incoming(seat), LOCKED, NONE))
                        .effects())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {A, B})
    void rule2OneIncomingLegOfTwoIsNotEnough(int seat) {
        assertThat(step(ring.locking(seat), locked.with(ring.plan.incoming(seat).subList(1, 2), NONE, NONE))
                        .effects())
                .isEmpty();
    }

    @Test
    void itDoesNotReleaseUntilItsOwnLocksAreFinal() {
        assertThat(step(ring.locking(B), locked.with(ring.plan.outgoing(B), LOCKED, NONE))
                        .effects())
                .isEmpty();
    }

    @Test
    void aFollowerWaitsForTheOtherLegsSoThatAnAbortStaysCheap() {
        assertThat(step(new SeatState.Locking(ring.plan, B, ring.secrets.get(B), false, List.of()), locked)
                        .effects())
                .isEmpty();
    }

    @Test
    void rule6TheLeaderIsNotFooledByAWrongSecret() {
        var leader = new SeatState.Locking(ring.plan, A, ring.secrets.get(A), true, List.of());
        var heard =
                new SeatEvent.SecretsHeard(List.of(ring.secrets.get(B), new Secret(Bytes32.keccak256("wrong"))), NOW);

        assertThat(step(step(leader, heard).state(), locked).effects()).isEmpty();
    }

    @Test
    void rule7TheLeaderReleasesWithAReactionTimeLeftAndNoLater() {
        Instant last = FIRST_DEADLINE.minus(DELTA);

        assertThat(step(ring.locking(A), ring.all(LOCKED, last)).state()).isInstanceOf(SeatState.Released.class);
        assertThat(step(ring.locking(A), ring.all(LOCKED, last.plusSeconds(1))).effects())
                .containsExactly(new SeatEffect.SendWaivers(ring.plan.incoming(A)));
    }

    @Test
    void rule10ALockCountsOnlyOnceItsLogNamesThisSwap() {
        assertThat(step(ring.locking(B), locked.with(new ReleasePreconditions(Map.of(), true))))
                .isEqualTo(new SeatTransition(ring.locking(B), List.of()));
        assertThat(step(ring.locking(B), locked.with(ring.facts(new SeatFixture("other").plan.id(), true)))
                        .state())
                .isInstanceOf(SeatState.GaveUp.class);
    }

    @Test
    void rule11ASeatThatCouldNotPayForItsClaimDoesNotRelease() {
        assertThat(step(ring.locking(B), locked.with(ring.facts(ring.plan.id(), false))))
                .isEqualTo(new SeatTransition(ring.locking(B), List.of()));
    }

    @Test
    void rule8ASeatThatGaveUpNeverReleases() {
        SeatState seat = step(ring.locking(B), new SeatEvent.AbortAsked()).state();

        for (SeatEvent event : List.of(
                new SeatEvent.AllLocked(),
                new SeatEvent.SecretsHeard(ring.secrets, NOW),
                locked.observed(),
                new SeatEvent.Reconnected(NOW))) {
            SeatTransition step = step(seat, event);
            assertThat(step.effects())
                    .noneMatch(effect -> effect instanceof SeatEffect.SendSecret || effect instanceof SeatEffect.Claim);
            seat = step.state();
        }
    }
}
