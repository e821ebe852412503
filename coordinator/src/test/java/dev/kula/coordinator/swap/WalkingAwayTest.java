package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The reaction time is 30 s. A joint lock must be signed within 30 s of the start, and made within 40 s. */
class WalkingAwayTest {
    private final SwapFixture ring = new SwapFixture().locking();
    private final SwapFixture direct = SwapFixture.direct().locking();
    private final SwapFixture joint = SwapFixture.joint().locking();

    @Test
    void aSeatThatBacksOutAfterAnotherHasLockedIsNamedButNotOneThatFollows() {
        assertThat(ring.see("l--").decline(1).giveUp(2).see("l--").named()).containsExactly("1 lock");
        assertThat(ring.giveUp(0).after(35).see("L--").named()).containsExactly("1 lock");
    }

    @Test
    void backingOutJustBeforeTheCoordinatorSeesALockDoesNotHelp() {
        assertThat(ring.giveUp(1).see("---").named()).isEmpty();

        assertThat(ring.after(2).see("l--").named()).containsExactly("1 lock");
    }

    @Test
    void aSeatThatStopsBeforeAnyoneLocksIsNotNamedForALockSentLater() {
        assertThat(ring.giveUp(1).after(6).see("---").after(1).see("l--").named())
                .isEmpty();
    }

    @Test
    void aSeatThatWasWaitingForAnotherIsNotNamedAndCannotCoverForAnOverdueOne() {
        assertThat(ring.after(31).giveUp(0).see("L-L").named()).containsExactly("1 lock");
        assertThat(new SwapFixture().locking().giveUp(0).see("L-L").named()).isEmpty();
    }

    @Test
    void givingUpOnceEveryLegIsLockedWithholdsASecret() {
        assertThat(ring.giveUp(0).see("lll").named()).containsExactly("0 release");
        assertThat(new SwapFixture().releasing().giveUp(2).see("LLL").named()).containsExactly("2 release");
    }

    @Test
    void lockingLateDoesNotExcuseAWithheldSecret() {
        assertThat(ring.after(55)
                        .see("L-L")
                        .after(4)
                        .see("LLL")
                        .after(7)
                        .see("LLL")
                        .named())
                .containsExactly("1 release");
    }

    @Test
    void aWindowThatWasCutShortCountsIfMostOfItWasLeft() {
        var late = new SwapFixture().after(9).locking().after(41).see("LLL").release(2);

        assertThat(late.after(19).see("LLL").named()).isEmpty();
        assertThat(late.after(1).see("LLL").named()).containsExactly("1 release");
    }

    @Test
    void aSeatMustWaiveOnlyAReactionTimeAfterItsOwnLocksAreBack() {
        ring.see("L-L").giveUp(0).giveUp(1).see("L-L");
        var released = new SwapFixture().releasing().release(1).giveUp(2).see("LLL");
        assertThat(ring.after(31).see("L-L").named()).isEmpty();
        assertThat(released.after(31).see("LLL").see("LrL").after(1).see("LRL").named())
                .containsExactly("2 release");

        assertThat(released.after(30).see("LRL").named()).containsExactly("2 release");
        assertThat(released.after(1).see("LRL").named()).containsExactly("2 release", "1 waive");
    }

    @Test
    void followingAnAbortDoesNotExcuseAMissingWaiver() {
        assertThat(ring.giveUp(0).see("L--").after(31).see("L--").named()).containsExactly("1 waive");
    }

    @Test
    void theCoordinatorsFailureOrAStalledChainExcuses() {
        assertThat(ring.decline(1)
                        .on(new SwapEvent.Excused(List.of(1)))
                        .see("L--")
                        .named())
                .isEmpty();

        var stalled = new SwapFixture().locking().after(11);
        var old = new LockReading(LockState.NONE, SwapFixture.START, LockState.NONE, SwapFixture.START);
        stalled.on(
                new SwapEvent.Observed(new LockReadings(Map.of(stalled.lock(1).id(), old)), stalled.now));
        assertThat(stalled.decline(1).see("L--").named()).isEmpty();
    }

    @Test
    void aLockUnderAnotherSwapsIdNamesItsSenderAndNotTheRecipientThatGaveUp() {
        var label = new SwapEvent.Mislabelled(ring.lock(0), ring.now);

        assertThat(ring.giveUp(1).on(label).see("LLL").named()).containsExactly("0 lock");
        assertThat(new SwapFixture().locking().on(label).named()).containsExactly("0 lock");
    }

    @Test
    void onlyTheSeatWhoseSignatureIsMissingIsNamed() {
        assertThat(direct.sign(0, 2).after(39).see("---").named()).isEmpty();

        direct.after(1).see("---").assertCalledOff("seat 1 did not lock in time", 1);
        assertThat(direct.see("---").named()).containsExactly("1 lock");
        assertThat(direct.state.label()).isEqualTo("aborted");
    }

    @Test
    void signingTooLateToSendTheLockIsNoBetter() {
        assertThat(direct.sign(0, 2).after(39).sign(1).after(1).see("---").named())
                .containsExactly("1 lock");
    }

    @Test
    void aSeatThatDeclinesWhileOthersSignIsNamed() {
        assertThat(direct.decline(1).see("---").named()).isEmpty();

        assertThat(direct.sign(0, 1).see("---").named()).containsExactly("1 lock");
    }

    @Test
    void aCrossingSeatThatLacksOnlyAnothersSignatureMayGiveUp() {
        assertThat(joint.sign(0, 2, 3)
                        .giveUp(0)
                        .see("--LL")
                        .after(40)
                        .see("--RR")
                        .named())
                .isEmpty();
    }

    @Test
    void aSignedLegThatCannotBeTakenNamesItsSenderEvenIfItApprovesAtTheLastMoment() {
        direct.sign(0, 1, 2).cannotTake(2).after(39).cannotTake(2).trialPasses(2);

        assertThat(direct.after(1).see("---").named()).containsExactly("2 lock");
    }

    @Test
    void aFullySignedLockThatNobodySentNamesNobody() {
        direct.sign(0, 1, 2).cannotTake(2).after(6).trialPasses(2);

        direct.after(34).see("---").assertCalledOff("the coordinator did not see every lock final in time");
        assertThat(direct.see("---").named()).isEmpty();
    }

    @Test
    void aCrossingSeatMayGiveUpOnAFullySignedLockOnlyOnceItsTimeIsNearlyOver() {
        var early = SwapFixture.joint().locking().sign(0, 1, 2, 3);

        assertThat(early.giveUp(0).see("--LL").named()).containsExactly("0 release");
        assertThat(joint.sign(0, 1, 2, 3).after(40).giveUp(0).see("--LL").named())
                .isEmpty();
    }

    @Test
    void anInnerSeatIsNeverAskedForAWaiver() {
        joint.see("LLLL").release(2).after(20).see("LLLL").giveUp(2).see("RRLL");

        assertThat(joint.after(31).see("RRLL").named()).containsExactly("0 release");
    }
}
