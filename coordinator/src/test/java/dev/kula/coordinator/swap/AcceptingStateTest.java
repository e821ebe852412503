package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.ProposalAcceptance;
import dev.kula.protocol.swap.Seat;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import org.junit.jupiter.api.Test;

class AcceptingStateTest {
    private final SwapFixture ring = new SwapFixture();

    @Test
    void everySeatIsAskedAndAskedAgainOnConnecting() {
        var propose = new MessageToAgent.Propose(ring.plan.proposal());

        ring.assertEveryoneWasTold(propose);
        assertThat(ring.greet(1).toldTo(1)).containsExactly(propose);
        assertThat(ring.on(new SwapEvent.OwnerConnected(Address.ZERO)).effects).isEmpty();
    }

    @Test
    void thePlanGoesOutOnceEverySeatHasAcceptedInAnyOrder() {
        assertThat(ring.accept(2).accept(0).accept(2).effects).isEmpty();

        ring.accept(1).assertEveryoneWasTold(new MessageToAgent.Planned(ring.plan));
        assertThat(ring.state).isInstanceOf(LockingState.class);
    }

    @Test
    void onlyASeatsOwnerSpeaksForIt() {
        ring.hear(0, new MessageToCoordinator.Decline(ring.id, 1, "")).assertRefused(0, "the seat is not");
        ring.hear(0, new MessageToCoordinator.Decline(ring.id, 99, "")).assertRefused(0, "the seat is not");

        assertThat(ring.state).isInstanceOf(AcceptingState.class);
    }

    @Test
    void anAcceptanceSignedByAnotherKeyDoesNotCount() {
        var acceptance = ProposalAcceptance.of(ring.id, 1, ring.secrets.get(1).hash(), ring.signer(0));

        ring.hear(1, new MessageToCoordinator.Accept(acceptance)).assertRefused(1, "not signed");
        assertThat(((AcceptingState) ring.state).acceptances()).isEmpty();
    }

    @Test
    void aSeatCannotChangeItsHash() {
        var second = ProposalAcceptance.of(ring.id, 1, Bytes32.keccak256("other"), ring.signer(1));

        ring.accept(1).hear(1, new MessageToCoordinator.Accept(second)).assertRefused(1, "accepted already");
        assertThat(ring.accept(0).accept(2).state.plan()).isEqualTo(ring.plan);
    }

    @Test
    void aDeclineEndsTheSwapAndFreesEverySeat() {
        ring.accept(0).decline(1).assertCalledOff("seat 1 declined: no funds", 1);

        assertThat(ring.state.label()).isEqualTo("aborted");
        assertThat(ring.state.reserved()).isEmpty();
    }

    @Test
    void aDeclinesWordsCannotSteerATerminalOrFillALog() {
        ring.hear(1, new MessageToCoordinator.Decline(ring.id, 1, "a\n\u001b[2J" + "b".repeat(10_000)));

        assertThat(ring.state.cause().reason())
                .startsWith("seat 1 declined: a  [2Jb")
                .hasSizeLessThan(400);
    }

    @Test
    void thoseWhoStaySilentSitOutWhenTheWindowEnds() {
        assertThat(ring.accept(1).after(9).see("").effects).isEmpty();

        ring.after(1).see("").assertCalledOff("seats 0, 2 did not accept in time", 0, 2);
    }

    @Test
    void theLongestLockupIsThatOfARingAtTheCap() {
        Instant last = ring.plan.proposal().seats().stream()
                .map(Seat::deadline)
                .max(Comparator.naturalOrder())
                .orElseThrow();

        assertThat(SwapFixture.WINDOWS.longestLockup(3, Duration.ofSeconds(30)))
                .isEqualTo(Duration.between(SwapFixture.START, last));
    }
}
