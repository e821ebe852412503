package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.message.MessageToAgent;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

@SuppressWarnings("EnumOrdinal") // The steps are declared in the order in which they happen.
class NoShowTest {
    private static final int SEEDS = 400;

    /** What one run's parties and coordinator do. Seat {@code culprit}, if there is one, stops before its duty. */
    private static final class Story {
        final Random random;
        final SwapFixture ring;
        final int culprit;
        final NoShow.Duty duty;
        final boolean declines;
        final boolean calm;
        final long[] acceptAt = new long[3];
        final long[] lockAfter = new long[3];
        final long[] releaseAfter = new long[3];
        final long outageFrom;
        final long outageUntil;
        final int nodeLag;
        final int finality;
        final int withdrawn;
        long plannedAt = -1;
        long toldAt = -1;
        long leaderToldAt = -1;

        Story(long seed) {
            random = new Random(seed * 7919);
            ring = new SwapFixture(seed % 4);
            culprit = random.nextInt(4) - 1;
            duty = NoShow.Duty.values()[random.nextInt(3)];
            declines = random.nextInt(5) == 0;
            calm = random.nextBoolean();
            for (int seat = 0; seat < 3; seat++) {
                acceptAt[seat] = random.nextInt(10);
                lockAfter[seat] = random.nextInt(calm ? 5 : 31);
                releaseAfter[seat] = random.nextInt(calm ? 15 : 20);
            }
            outageFrom = !calm && random.nextBoolean() ? random.nextInt(70) : 1000;
            outageUntil = outageFrom + 1 + random.nextInt(40);
            nodeLag = calm ? 0 : List.of(0, 0, 12, 45, 1000).get(random.nextInt(5));
            finality = random.nextInt(calm ? 4 : 25);
            withdrawn = calm ? -1 : random.nextInt(12);
        }

        AbortCause play() {
            for (long time = 0;
                    time < 200 && ring.state.cause() == null && !(ring.state instanceof ClaimingState);
                    time++) {
                ring.at(SwapFixture.START.plusSeconds(time));
                if (time == outageUntil) {
                    ring.on(new SwapEvent.Excused(List.of(0, 1, 2)));
                }
                if (time < outageFrom || time >= outageUntil) {
                    // Agents take a while to find a coordinator that has come back.
                    for (int seat = 0; seat < 3 && (time < outageFrom || time > outageUntil + 8); seat++) {
                        act(seat, time);
                    }
                    observe(time);
                }
            }
            return ring.state.cause();
        }

        void act(int seat, long time) {
            if (seat == withdrawn) {
                ring.on(new SwapEvent.Excused(List.of(seat)));
            } else if (ring.state instanceof AcceptingState && time >= acceptAt[seat]) {
                perform(seat, NoShow.Duty.ACCEPT, () -> ring.accept(seat));
                plannedAt = ring.state instanceof LockingState ? time : -1;
            } else if (ring.state.plan() != null
                    && ring.now.isAfter(ring.plan.proposal().releaseBy().minusSeconds(2))) {
                ring.giveUp(seat);
            } else if (ring.state instanceof LockingState) {
                perform(seat, NoShow.Duty.LOCK, () -> {});
            } else if (ring.state instanceof ReleasingState) {
                long since = seat == 0 ? leaderToldAt : toldAt;
                if (since >= 0 && time >= since + releaseAfter[seat]) {
                    perform(seat, NoShow.Duty.RELEASE, () -> ring.release(seat));
                    if (leaderToldAt < 0
                            && ring.toldTo(0).stream().anyMatch(MessageToAgent.Secrets.class::isInstance)) {
                        leaderToldAt = time;
                    }
                }
            }
        }

        void perform(int seat, NoShow.Duty due, Runnable deed) {
            if (seat != culprit || due != duty) {
                deed.run();
            } else if (declines) {
                ring.decline(seat);
            }
        }

        void observe(long time) {
            Map<Bytes32, LockReading> readings = new HashMap<>();
            for (int leg = 0; leg < 3; leg++) {
                long head = time - (leg == 1 ? nodeLag : 0);
                if (head >= 0) {
                    readings.put(
                            ring.lock(leg).id(),
                            new LockReading(
                                    stateAt(leg, head),
                                    SwapFixture.START.plusSeconds(head),
                                    stateAt(leg, head - finality),
                                    SwapFixture.START.plusSeconds(head - finality)));
                }
            }
            ring.on(new SwapEvent.Observed(new LockReadings(readings), ring.now));
            if (toldAt < 0 && ring.state instanceof ReleasingState) {
                toldAt = time;
            }
        }

        LockState stateAt(int leg, long time) {
            boolean locks = plannedAt >= 0 && (leg != culprit || duty != NoShow.Duty.LOCK);
            return locks && time >= plannedAt + lockAfter[leg] ? LockState.LOCKED : LockState.NONE;
        }
    }

    @Test
    void onlyTheAbsentAreEverNamedAndInCalmTheyAlwaysAre() {
        Set<NoShow.Duty> named = EnumSet.noneOf(NoShow.Duty.class);
        for (long seed = 0; seed < SEEDS; seed++) {
            var story = new Story(seed);
            AbortCause cause = story.play();
            List<NoShow> noShows = cause == null ? List.of() : cause.noShows();
            boolean absent = story.culprit >= 0 && !(story.declines && story.duty == NoShow.Duty.ACCEPT);

            assertThat(noShows)
                    .as("seed %d", seed)
                    .allMatch(each -> absent && each.seat() == story.culprit && each.step() == story.duty);
            if (story.calm && story.culprit >= 0) {
                if (!story.declines || story.duty != NoShow.Duty.LOCK) {
                    assertThat(noShows).as("seed %d", seed).hasSize(absent ? 1 : 0);
                }
                assertThat(cause.seats()).as("seed %d", seed).containsExactly(story.culprit);
            }
            noShows.forEach(each -> named.add(each.step()));
        }
        assertThat(named).containsExactly(NoShow.Duty.ACCEPT, NoShow.Duty.LOCK, NoShow.Duty.RELEASE);
    }

    @Test
    void aWindowThatEndedUnwatchedNamesNobody() {
        assertThat(new SwapFixture().after(16).see("").state.cause().noShows()).isEmpty();
    }

    @Test
    void aFollowerIsRightToKeepItsSecretWhenALockIsUndone() {
        assertThat(new SwapFixture()
                        .releasing()
                        .after(20)
                        .see("L-L")
                        .state
                        .cause()
                        .noShows())
                .isEmpty();
    }

    @Test
    void theFirstToGiveUpWhenTimeRunsOutDoesNotEvenSitOut() {
        new SwapFixture().locking().after(70).giveUp(2).assertCalledOff("time ran out");
    }
}
