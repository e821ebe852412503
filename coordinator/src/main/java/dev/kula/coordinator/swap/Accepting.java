package dev.kula.coordinator.swap;

import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Acceptance;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The proposal is out. No plan exists yet, so nothing can be locked and an abort ends the swap at once. */
public record Accepting(Proposal proposal, Window window, List<Acceptance> acceptances) implements SwapState {

    public Accepting {
        acceptances = List.copyOf(acceptances);
    }

    @Override
    public @Nullable Plan plan() {
        return null;
    }

    Step on(SwapEvent event, SwapMachine machine) {
        return switch (event) {
            case SwapEvent.Heard heard ->
                switch (heard.message()) {
                    case ToCoordinator.Accept accept -> onAccept(accept.acceptance(), heard, machine);
                    case ToCoordinator.Decline decline -> abort(Cause.declined(decline));
                    case ToCoordinator.GiveUp giveUp ->
                        abort(Cause.gaveUp(giveUp, proposal, heard.now(), machine.network()));
                    case ToCoordinator.Release release -> Step.to(this).refuse(heard, "the swap has no plan yet");
                };
            case SwapEvent.Greeted greeted -> Step.to(this).tell(greeted.owner(), new ToAgent.Propose(proposal));
            case SwapEvent.Observed observed ->
                window.isOpen(observed.now()) ? Step.to(this) : abort(late(observed.now()));
            case SwapEvent.Excused excused ->
                Step.to(new Accepting(proposal, window.excusing(excused.seats()), acceptances));
            case SwapEvent.Revealed revealed -> Step.to(this);
        };
    }

    private Step onAccept(Acceptance acceptance, SwapEvent.Heard heard, SwapMachine machine) {
        if (acceptances.contains(acceptance)) {
            return Step.to(this);
        }
        if (!acceptance.swap().equals(proposal.id()) || !acceptance.isBy(heard.owner())) {
            return Step.to(this).refuse(heard, "the acceptance is not signed by the seat's owner for this swap");
        }
        if (!awaited().contains(acceptance.seat())) {
            return Step.to(this).refuse(heard, "the seat has accepted already, with another hash");
        }
        List<Acceptance> all = Stream.concat(acceptances.stream(), Stream.of(acceptance))
                .sorted(Comparator.comparingInt(Acceptance::seat))
                .toList();
        if (all.size() < proposal.seats().size()) {
            return Step.to(new Accepting(proposal, window, all));
        }
        var plan = new Plan(proposal, all);
        return Step.to(new Locking(plan, window.next(machine.windows().lock(), heard.now(), proposal), Released.NONE))
                .tellEveryone(new ToAgent.Planned(plan));
    }

    private Cause late(Instant now) {
        String evidence =
                "the proposal went out at " + window.since() + ", and no acceptance came by " + window.until();
        Stream<NoShow> suspects = window.wasCutShort(proposal)
                ? Stream.empty()
                : awaited().stream().map(seat -> new NoShow(seat, NoShow.Duty.ACCEPT, evidence));
        return Cause.late(awaited(), NoShow.Duty.ACCEPT, window.uphold(suspects, now));
    }

    @Override
    public List<Integer> awaited() {
        return IntStream.range(0, proposal.seats().size())
                .filter(seat -> acceptances.stream().noneMatch(each -> each.seat() == seat))
                .boxed()
                .toList();
    }

    private Step abort(Cause cause) {
        return Step.to(new Ended(proposal, null, Outcome.ABORTED, cause, List.of()))
                .announce(cause);
    }
}
