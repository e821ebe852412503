package dev.kula.coordinator.swap;

import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The proposal has been sent. No plan exists yet, so nothing can be locked and an abort ends the swap at once. */
public record AcceptingState(Proposal proposal, StepDeadline window, List<ProposalAcceptance> acceptances)
        implements SwapState {

    public AcceptingState {
        acceptances = List.copyOf(acceptances);
    }

    @Override
    public @Nullable Plan plan() {
        return null;
    }

    SwapTransition on(SwapEvent event, SwapStateMachine machine) {
        return switch (event) {
            case SwapEvent.MessageReceived heard ->
                switch (heard.message()) {
                    case MessageToCoordinator.Accept accept -> onAccept(accept.acceptance(), heard, machine);
                    case MessageToCoordinator.Decline decline -> abort(AbortCause.declined(decline));
                    case MessageToCoordinator.Sign sign -> SwapTransition.to(this);
                    case MessageToCoordinator.GiveUp giveUp ->
                        abort(AbortCause.gaveUp(giveUp.seat(), proposal, heard.now(), machine.network()));
                    case MessageToCoordinator.Release release ->
                        SwapTransition.to(this).refuse(heard, "the swap has no plan yet");
                };
            case SwapEvent.OwnerConnected greeted ->
                SwapTransition.to(this).tell(greeted.owner(), new MessageToAgent.Propose(proposal));
            case SwapEvent.Observed observed ->
                window.isOpen(observed.now()) ? SwapTransition.to(this) : abort(late(observed.now()));
            case SwapEvent.Excused excused ->
                SwapTransition.to(new AcceptingState(proposal, window.excusing(excused.seats()), acceptances));
            default -> SwapTransition.to(this);
        };
    }

    private SwapTransition onAccept(
            ProposalAcceptance acceptance, SwapEvent.MessageReceived heard, SwapStateMachine machine) {
        if (acceptances.contains(acceptance)) {
            return SwapTransition.to(this);
        }
        if (!acceptance.swap().equals(proposal.id()) || !acceptance.isBy(heard.owner())) {
            return SwapTransition.to(this)
                    .refuse(heard, "the acceptance is not signed by the seat's owner for this swap");
        }
        if (!awaited().contains(acceptance.seat())) {
            return SwapTransition.to(this).refuse(heard, "the seat has accepted already, with another hash");
        }
        List<ProposalAcceptance> all = Stream.concat(acceptances.stream(), Stream.of(acceptance))
                .sorted(Comparator.comparingInt(ProposalAcceptance::seat))
                .toList();
        if (all.size() < proposal.seats().size()) {
            return SwapTransition.to(new AcceptingState(proposal, window, all));
        }
        var plan = new Plan(proposal, all);
        return SwapTransition.to(new LockingState(
                        plan, window.next(machine.windows().lock(), heard.now(), proposal), ReleasedSecrets.NONE, null))
                .tellEveryone(new MessageToAgent.Planned(plan));
    }

    private AbortCause late(Instant now) {
        String evidence =
                "the proposal went out at " + window.since() + ", and no acceptance came by " + window.until();
        Stream<NoShow> suspects = window.wasCutShort(proposal)
                ? Stream.empty()
                : awaited().stream().map(seat -> new NoShow(seat, NoShow.Duty.ACCEPT, evidence));
        return AbortCause.late(awaited(), NoShow.Duty.ACCEPT, window.uphold(suspects, now));
    }

    @Override
    public List<Integer> awaited() {
        return IntStream.range(0, proposal.seats().size())
                .filter(seat -> acceptances.stream().noneMatch(each -> each.seat() == seat))
                .boxed()
                .toList();
    }

    private SwapTransition abort(AbortCause cause) {
        return SwapTransition.to(new EndedState(proposal, null, SwapOutcome.ABORTED, cause, List.of()))
                .announce(cause);
    }
}
