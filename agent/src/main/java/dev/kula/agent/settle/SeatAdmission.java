package dev.kula.agent.settle;

import dev.kula.agent.seat.ProposalChecks;
import dev.kula.agent.seat.SeatEvent;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether the wallet takes a seat, by running every check at the proposal and again at the plan. */
final class SeatAdmission {
    private static final Logger LOG = LoggerFactory.getLogger(SeatAdmission.class);

    private final SeatStore store;
    private final ProposalChecks checks;
    private final WalletReadinessChecks readiness;
    private final LiveSeatCommitments commitments;
    private final Map<SeatId, SeatState> live;
    private boolean mayHaveUnknownSwaps;

    /** {@code live} is a view of the wallet's open seats, which changes as they do. */
    SeatAdmission(
            SeatStore store,
            ProposalChecks checks,
            WalletReadinessChecks readiness,
            LiveSeatCommitments commitments,
            Map<SeatId, SeatState> live) {
        this.store = store;
        this.checks = checks;
        this.readiness = readiness;
        this.commitments = commitments;
        this.live = live;
    }

    void mayHaveUnknownSwaps(boolean may) {
        mayHaveUnknownSwaps = may;
    }

    /** What a plan means for a seat; nothing if the seat already has one. */
    Optional<SeatEvent> judge(SeatState seat, Plan plan) {
        if (!(seat instanceof SeatState.Accepted accepted)) {
            return Optional.empty();
        }
        if (checks.plan(accepted, plan) instanceof Verdict.Refused(String reason)) {
            LOG.warn("{}: refused the plan: {}", seat.id(), reason);
            return Optional.of(new SeatEvent.PlanRefused(reason));
        }
        if (isReady(seat.proposal(), seat.seat()) instanceof Verdict.Refused(String reason)) {
            LOG.warn("{}: will not lock: {}", seat.id(), reason);
            return Optional.of(new SeatEvent.PlanOvertaken(plan));
        }
        commitments.noteFundsToClaim(seat);
        return Optional.of(new SeatEvent.PlanPassed(plan));
    }

    /** A seat that missed the plan takes it from the abort, so that it can waive what others have locked for it. */
    SeatEvent stop(SeatState seat, @Nullable Plan missed) {
        return missed != null
                        && seat instanceof SeatState.Accepted accepted
                        && checks.plan(accepted, missed).passed()
                ? new SeatEvent.PlanOvertaken(missed)
                : new SeatEvent.AbortAsked();
    }

    Verdict isReady(Proposal proposal, int number) {
        SeatId id = new SeatId(proposal.id(), number);
        List<SeatState> others = live.entrySet().stream()
                .filter(seat -> !seat.getKey().equals(id))
                .map(Map.Entry::getValue)
                .toList();
        return checks.concerns(proposal, number)
                .and(() -> checks.size(proposal, others))
                .and(store.hasRoomForNewSwap(), "the journal's disk is nearly full")
                .and(!mayHaveUnknownSwaps, "the agent is finishing swaps that its restored journal does not know")
                .and(() -> readiness.check(
                        proposal,
                        number,
                        others,
                        now -> checks.proposal(proposal, number, now, commitments::stillHoldsFunds)
                                .and(() -> checks.gas(proposal, number, commitments::hasLocked))));
    }
}
