package dev.kula.agent.seat;

import static dev.kula.agent.seat.SeatFixture.A;
import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.C;
import static dev.kula.agent.seat.SeatFixture.JOINT_CONTRACT;
import static dev.kula.agent.seat.SeatFixture.KEYS;
import static dev.kula.agent.seat.SeatFixture.LOCK_BY;
import static dev.kula.agent.seat.SeatFixture.NETWORK;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.OFFERS;
import static dev.kula.agent.seat.SeatFixture.step;
import static dev.kula.agent.seat.SeatFixture.token;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.agent.seat.SeatState.Closed;
import dev.kula.agent.seat.SeatState.Joined;
import dev.kula.agent.seat.SeatState.Outcome;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.swap.GasBudget;
import dev.kula.protocol.swap.Proposal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JointLockSeatTest {
    private final SeatFixture direct = SeatFixture.joint(leg -> true);
    /** A -> B -> C is one joint lock, so B is inner. C pays A through the Htlc. */
    private final SeatFixture mixed = SeatFixture.joint(leg -> !leg.asset().equals(token(C)));

    private final SeatSafetyRules rules = new SeatSafetyRules();

    @TempDir
    Path folder;

    private static Joined joined(SeatFixture ring) {
        return (Joined)
                step(ring.accepted(B), new SeatEvent.PlanPassed(ring.plan)).state();
    }

    private String refusal(int seat, Proposal proposal) {
        try (Journal journal =
                Journal.open(folder.resolve("journal" + seat), KEYS.get(seat).address(), NETWORK.market())) {
            if (journal.offers().find(OFFERS.get(seat).id()).isEmpty()) {
                journal.offers().add(OFFERS.get(seat).id(), OFFERS.get(seat).signedBy(KEYS.get(seat)), "");
            }
            var checks = new ProposalChecks(NETWORK, journal.seats(), rules);
            return checks.proposal(proposal, seat, NOW, other -> false) instanceof Verdict.Refused(String reason)
                    ? reason
                    : "";
        }
    }

    private Proposal forged(Object from, Object to) {
        String json = Json.write(mixed.proposal);
        assertThat(json).contains(from.toString());
        return Json.read(json.replace(from.toString(), to.toString()), Proposal.class);
    }

    @Test
    void everySeatAcceptsAFairLayout() {
        for (int seat : List.of(A, B, C)) {
            assertThat(refusal(seat, direct.proposal)).isEmpty();
            assertThat(refusal(seat, mixed.proposal)).isEmpty();
        }
    }

    @Test
    void anInnerSeatAsksOnceForItsLockUntilItIsMadeOrTooLate() {
        Joined seat = joined(direct);

        assertThat(step(seat, direct.all(LockState.NONE, NOW)).effects())
                .containsExactly(new SeatEffect.Lock(seat.outgoing().getFirst()));
        assertThat(step(seat, direct.all(LockState.NONE, LOCK_BY)).effects()).isEmpty();
        assertThat(step(joined(mixed), mixed.all(LockState.LOCKED, NOW)).effects())
                .isEmpty();
    }

    @Test
    void theJournalVouchesForNoClaimOfAnInnerSeat() {
        Joined seat = joined(mixed);

        assertThat(JournaledLocksAndSecrets.of(List.of(seat)).locks()).isEqualTo(seat.outgoing());
    }

    @Test
    void aSeatFollowsItsPayoutsFromClaimsAndRefundsAlike() {
        var seat = new SeatState.GaveUp(mixed.plan, A, HeldWaivers.NONE);
        LockTerms incoming = seat.incoming().getFirst();
        LockTerms outgoing = seat.outgoing().getFirst();
        var claimed = new LockReading(LockState.CLAIMED, NOW, LockState.CLAIMED, NOW);
        var refunded = new LockReading(LockState.REFUNDED, NOW, LockState.REFUNDED, NOW);

        assertThat(seat.payouts(new LockReadings(Map.of(incoming.id(), claimed, outgoing.id(), refunded))))
                .containsExactly(incoming, outgoing, seat.outgoing().getLast());
        assertThat(seat.payouts(new LockReadings(Map.of(incoming.id(), refunded, outgoing.id(), claimed))))
                .isEmpty();
    }

    @Test
    void rule16TheLockIsSignedOnlyIfEveryLegOfTheOwnerWasChecked() {
        Joined seat = joined(direct);
        JointLock lock = direct.plan.jointLocks().getFirst();
        Address owner = KEYS.get(B).address();

        assertThat(rules.maySign(owner, lock, direct.plan, List.of(seat))).isTrue();
        assertThat(rules.maySign(owner, lock, direct.plan, List.of(direct.accepted(B), joined(mixed))))
                .isFalse();
        assertThat(rules.maySign(
                        owner,
                        lock,
                        direct.plan,
                        List.of(step(seat, new SeatEvent.AbortAsked()).state())))
                .isFalse();
    }

    @Test
    void rule17AnAbortFreesNothingUntilAFinalBlockIsPastLockBy() {
        SeatTransition aborted = step(joined(direct), new SeatEvent.AbortAsked());
        SeatState seat = aborted.state();

        assertThat(aborted.effects()).isEmpty();
        assertThat(seat.drawsOnOffers()).isTrue();
        assertThat(step(seat, direct.all(LockState.NONE, NOW))).isEqualTo(SeatTransition.to(seat));
        assertThat(step(seat, direct.all(LockState.NONE, LOCK_BY)).state()).isEqualTo(seat);
        assertThat(step(seat, direct.all(LockState.NONE, LOCK_BY.plusSeconds(1)))
                        .state())
                .isEqualTo(new Closed(direct.proposal, B, Outcome.ABORTED));
        assertThat(step(seat, direct.all(LockState.CLAIMED, NOW)).state())
                .isEqualTo(new Closed(direct.proposal, B, Outcome.SETTLED));
    }

    @Test
    void rule18ASeatWithLegsInTwoLocksIsNotInner() {
        assertThat(refusal(C, forged("\"innerSeats\":[1]", "\"innerSeats\":[1,2]")))
                .contains("not all in one lock");
    }

    @Test
    void rule19ACrossingSeatMustBeAmongThoseWhoWaive() {
        String named = "\"crossingRecipients\":[\"%s\"]";

        assertThat(refusal(
                        C,
                        forged(
                                named.formatted(KEYS.get(C).address()),
                                named.formatted(KEYS.get(B).address()))))
                .contains("without this seat's waiver");
    }

    @Test
    void rule20LockByIsNear() {
        long latest = NOW.plus(NETWORK.reactionTime().multipliedBy(2)).getEpochSecond();

        assertThat(refusal(B, forged(LOCK_BY.getEpochSecond(), latest))).isEmpty();
        assertThat(refusal(B, forged(LOCK_BY.getEpochSecond(), latest + 1))).contains("too long");
        assertThat(refusal(B, forged(LOCK_BY.getEpochSecond(), NOW.getEpochSecond())))
                .contains("has passed");
    }

    @Test
    void aLockInAnotherContractIsRefused() {
        assertThat(refusal(B, forged(JOINT_CONTRACT, KEYS.get(A).address()))).contains("not in this agent's network");
    }

    @Test
    void anInnerSeatRefundsWithTheCrossingRecipientsWaiverAndNeverSignsOne() {
        Joined seat = joined(mixed);
        LockTerms leg = seat.outgoing().getFirst();
        RefundWaiver waiver = RefundWaiver.of(leg, Address.ZERO, KEYS.get(C));
        SeatState waived =
                step(seat, new SeatEvent.WaiversHeard(List.of(waiver), NOW)).state();

        assertThat(waiver.isValidFor(leg, Address.ZERO)).isTrue();
        assertThat(RefundWaiver.of(leg, Address.ZERO, KEYS.get(B)).isValidFor(leg, Address.ZERO))
                .isFalse();
        assertThat(step(waived, mixed.all(LockState.LOCKED, NOW.plus(NETWORK.grace())))
                        .effects())
                .containsExactly(new SeatEffect.RefundLocks(seat.outgoing().stream()
                        .map(each -> new RefundRequest(each, List.of(waiver)))
                        .toList()));
        assertThat(step(mixed.accepted(B), new SeatEvent.PlanOvertaken(mixed.plan))
                        .effects())
                .singleElement()
                .isInstanceOf(SeatEffect.SendDecline.class);
    }

    @Test
    void theJournalKeepsTheSeatAndItsSignatureAndCountsTheGasOfALockThatWasNeverMade() {
        Joined seat = joined(direct);
        JointLock lock = direct.plan.jointLocks().getFirst();
        LockSignature signature = LockSignature.of(lock, KEYS.get(B));
        Path file = folder.resolve("journal");
        try (Journal journal = Journal.open(file, KEYS.get(B).address(), NETWORK.market())) {
            journal.seats().save(direct.accepted(B));
            journal.seats().save(seat);
            journal.seats().signatures().save(lock.swap(), signature, 80);
            journal.seats().signatures().noteSentLock(lock.id(), 300);
        }
        try (Journal journal = Journal.open(file, KEYS.get(B).address(), NETWORK.market())) {
            assertThat(journal.seats().liveSeats()).containsExactly(seat);
            assertThat(journal.seats().signatures().find(lock.id())).contains(signature);

            journal.seats().save(new Closed(direct.proposal, B, Outcome.SETTLED));
            assertThat(journal.seats().jointLockGas(OFFERS.get(B).id())).isEqualTo(new GasBudget.Usage(300, 0));
            journal.seats().save(new Closed(direct.proposal, B, Outcome.ABORTED));
            assertThat(journal.seats().jointLockGas(OFFERS.get(B).id())).isEqualTo(new GasBudget.Usage(380, 380));
        }
    }
}
