package dev.kula.agent.seat;

import static dev.kula.agent.seat.SeatFixture.A;
import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.C;
import static dev.kula.agent.seat.SeatFixture.CHAIN;
import static dev.kula.agent.seat.SeatFixture.KEYS;
import static dev.kula.agent.seat.SeatFixture.NETWORK;
import static dev.kula.agent.seat.SeatFixture.NOW;
import static dev.kula.agent.seat.SeatFixture.OFFERS;
import static dev.kula.agent.seat.SeatFixture.offer;
import static dev.kula.agent.seat.SeatFixture.token;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProposalChecksTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private Journal journal;
    private ProposalChecks checks;

    @BeforeEach
    void openJournal(@TempDir Path folder) {
        journal = Journal.open(folder.resolve("journal"), KEYS.get(B).address(), NETWORK.market());
        journal.offers().add(OFFERS.get(B).id(), OFFERS.get(B).signedBy(KEYS.get(B)), "");
        checks = new ProposalChecks(NETWORK, journal.seats(), new SeatSafetyRules());
    }

    @AfterEach
    void closeJournal() {
        journal.close();
    }

    private static String reason(Verdict verdict) {
        return verdict instanceof Verdict.Refused(String reason) ? reason : "";
    }

    private String refusal(Proposal proposal) {
        return reason(checks.proposal(proposal, B, NOW, seat -> false));
    }

    private Proposal edited(Object from, Object to) {
        String json = Json.write(ring.proposal);
        assertThat(json).contains(from.toString());
        return Json.read(json.replace(from.toString(), to.toString()), Proposal.class);
    }

    private long deadlineOf(int seat) {
        return ring.proposal.seats().get(seat).deadline().getEpochSecond();
    }

    @Test
    void aFairProposalAndItsPlanPass() {
        journal.seats().save(ring.accepted(B));

        assertThat(refusal(ring.proposal)).isEmpty();
        assertThat(reason(checks.plan(ring.accepted(B), ring.plan))).isEmpty();
    }

    @Test
    void seatsThatGaveUpCountTowardWhatFitsInMemory() {
        SeatState gaveUp = new SeatState.GaveUp(ring.plan, B, HeldWaivers.NONE);
        int fitting = 32_768 / ring.proposal.legs().size();

        assertThat(reason(checks.size(ring.proposal, Collections.nCopies(fitting - 1, gaveUp))))
                .isEmpty();
        assertThat(reason(checks.size(ring.proposal, Collections.nCopies(fitting, gaveUp))))
                .contains("too many large swaps");
    }

    @Test
    void rule3OneSecondShortOfTheReactionTimeIsRefused() {
        assertThat(refusal(edited(deadlineOf(B), deadlineOf(B) - 1))).contains("no time to react");
        assertThat(refusal(edited("\"reactionTime\":30", "\"reactionTime\":29")))
                .contains("shorter");
    }

    @Test
    void deadlinesTooNearOrTooFarAreRefused() {
        assertThat(refusal(edited(deadlineOf(A), NOW.getEpochSecond() + 29))).contains("too near");
        assertThat(reason(checks.proposal(ring.proposal, B, NOW.minusSeconds(71), seat -> false)))
                .contains("lock-up");
    }

    @Test
    void aLeaderWhoseDeadlineComesLastWouldKeepTheSeatWaitingForever() {
        assertThat(refusal(edited(deadlineOf(A), deadlineOf(A) + 1_000_000))).contains("before the leader's");
    }

    @Test
    void anOfferRestsAfterTenSwapsThatWereCalledOff() {
        for (int i = 0; i < 10; i++) {
            assertThat(refusal(ring.proposal)).isEmpty();
            SeatFixture wasted = new SeatFixture("wasted " + i);
            journal.seats().save(wasted.accepted(B));
            journal.seats().save(new SeatState.GaveUp(wasted.plan, B, HeldWaivers.NONE));
        }

        assertThat(refusal(ring.proposal)).contains("called off");
    }

    @Test
    void onlyALiveOfferOfItsOwnCounts() {
        assertThat(reason(checks.proposal(ring.proposal, C, NOW, seat -> false)))
                .contains("not a live offer");
        assertThat(reason(checks.proposal(ring.proposal, B, NOW.plusSeconds(50), seat -> false)))
                .contains("expired");

        journal.offers().mark(OFFERS.get(B).id(), OfferLedger.OfferStatus.CANCELLING);
        assertThat(refusal(ring.proposal)).contains("not a live offer");
    }

    @Test
    void anotherMarketChainPayeeOrAssetIsRefused() {
        assertThat(refusal(edited(NETWORK.market(), Bytes32.keccak256("other"))))
                .contains("another market");
        assertThat(refusal(edited("eip155:31337", "eip155:1"))).contains("not in this agent's network");
        assertThat(refusal(edited(KEYS.get(B).address(), NETWORK.htlc(CHAIN)))).contains("someone other");
        assertThat(refusal(edited(token(A), token(C)))).contains("does not want");
    }

    @Test
    void bothEndsOfASeatMustBeCounterparties() {
        Offer picky = offer(B, List.of(KEYS.get(A).address()));
        journal.offers().add(picky.id(), picky.signedBy(KEYS.get(B)), "");

        assertThat(refusal(edited(OFFERS.get(B).id(), picky.id()))).contains("does not deal with");
    }

    @Test
    void maximumsCountSwapsUnderWayButNotThoseGivenUp() {
        SeatFixture earlier = new SeatFixture("earlier", 4);
        journal.seats().save(earlier.accepted(B));
        assertThat(refusal(ring.proposal)).contains("above its max");

        journal.seats().save(new SeatState.GaveUp(earlier.plan, B, HeldWaivers.NONE));
        assertThat(refusal(ring.proposal)).isEmpty();
    }

    @Test
    void aPlanMustHoldTheSeatsOwnHashUnderTrueSignatures() {
        Plan forged = new Plan(
                ring.proposal,
                List.of(
                        ProposalAcceptance.of(
                                ring.proposal.id(), A, ring.secrets.get(A).hash(), KEYS.get(C)),
                        ring.plan.acceptances().get(B),
                        ring.plan.acceptances().get(C)));

        assertThat(reason(checks.plan(ring.accepted(B), ring.planWith(new SeatFixture("other").secrets))))
                .contains("seat's hash");
        assertThat(reason(checks.plan(ring.accepted(B), forged))).contains("not signed");
        assertThat(reason(checks.plan(ring.accepted(B), new SeatFixture("other").plan)))
                .contains("another proposal");
    }

    @Test
    void aPlanThatHoldsAHashFromAnotherOfTheWalletsSwapsIsRefusedEvenAfterThatOneClosed() {
        SeatFixture earlier = new SeatFixture("earlier");
        journal.seats().save(earlier.accepted(B));
        journal.seats().save(new SeatState.Closed(earlier.proposal, B, SeatState.Outcome.ABORTED));
        Plan sharing = ring.planWith(List.of(earlier.secrets.get(B), ring.secrets.get(B), ring.secrets.get(C)));

        assertThat(reason(checks.plan(ring.accepted(B), sharing))).contains("reuses a hash");
    }
}
