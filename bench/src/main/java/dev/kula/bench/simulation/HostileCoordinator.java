package dev.kula.bench.simulation;

import dev.kula.agent.seat.SeatId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Acceptance;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A coordinator in league with the coalition, whose seats it plays itself. It lies, withholds and replays. */
final class HostileCoordinator implements Coordination {
    private enum Secrets {
        AT_ONCE,
        AT_THE_LEADERS_DEADLINE,
        ALL_BUT_ONE,
        NEVER
    }

    private record Said(Address owner, ToAgent message) {}

    private final World world;
    private final Dice dice;
    private final Coalition coalition;
    private final List<Proposal> proposals;
    private final Map<SeatId, Acceptance> accepted = new LinkedHashMap<>();
    private final Map<Bytes32, List<Plan>> plans = new LinkedHashMap<>();
    private final List<Said> said = new ArrayList<>();
    private final Secrets secrets;
    private final boolean showsDifferentPlans;
    private final boolean copiesHashes;
    private final boolean abortsAndProposesAgain;
    private final int abortAt;
    private final int secondsToSpare;

    HostileCoordinator(World world, Scenario scenario, Coalition coalition) {
        this.world = world;
        this.dice = world.dice;
        this.coalition = coalition;
        abortsAndProposesAgain = scenario.has(Hazard.SHORT_OF_GAS) && dice.chance(0.4);
        proposals = new ArrayList<>(
                abortsAndProposesAgain
                        ? List.of(scenario.propose(world.now(), dice))
                        : Forgeries.draw(scenario, world.now(), dice));
        secrets = dice.pick(List.of(Secrets.values()));
        showsDifferentPlans = dice.chance(0.15);
        copiesHashes = dice.chance(0.7);
        // A copy of a journal is most dangerous if its seat has waived since.
        abortAt = scenario.has(Hazard.RESTORED_JOURNAL) && dice.chance(0.4)
                ? dice.between(3, 5)
                : dice.chance(0.3) ? dice.between(2, 16) : -1;
        secondsToSpare = dice.between(1, 8);
    }

    @Override
    public void tick() {
        for (Proposal proposal : world.second() <= 2 ? proposals : List.<Proposal>of()) {
            tellEveryone(new ToAgent.Propose(proposal));
        }
        plans.values().stream().flatMap(List::stream).forEach(this::push);
        if (!said.isEmpty() && dice.chance(0.1)) {
            world.toAgent(dice.pick(world.agentOwners()), dice.pick(said).message());
        }
    }

    private void push(Plan plan) {
        if (world.second() == abortAt) {
            tellEveryone(new ToAgent.Abort(plan.id(), "no reason"));
        }
        long secondsLeft = Duration.between(
                        world.now(),
                        plan.proposal().seats().get(plan.proposal().leader()).deadline())
                .toSeconds();
        boolean early = world.second() < 30 && dice.chance(0.25);
        if (early) {
            tellEveryone(new ToAgent.AllLocked(plan.id()));
        }
        List<Secret> known = coalition.secretsOf(plan);
        switch (secrets) {
            case AT_ONCE -> tellEveryoneIf(early, new ToAgent.Secrets(plan.id(), known));
            case AT_THE_LEADERS_DEADLINE ->
                tellEveryoneIf(secondsLeft == secondsToSpare, new ToAgent.Secrets(plan.id(), known));
            case ALL_BUT_ONE ->
                tellEveryoneIf(
                        early,
                        new ToAgent.Secrets(
                                plan.id(),
                                Stream.concat(known.stream().skip(1), Stream.of(Secret.random(dice.random())))
                                        .toList()));
            case NEVER -> {}
        }
    }

    @Override
    public void greet(Address owner) {
        List.copyOf(said).stream()
                .filter(each -> each.owner().equals(owner) && each.message() instanceof ToAgent.Planned)
                .forEach(each -> world.toAgent(owner, each.message()));
    }

    @Override
    public void hear(Address owner, ToCoordinator.FromSeat message) {
        coalition.overhear(message);
        if (message instanceof ToCoordinator.Accept(Acceptance acceptance)
                && accepted.putIfAbsent(new SeatId(acceptance.swap(), acceptance.seat()), acceptance) == null) {
            // With twins it waits for both, since it needs the hashes of one to build the plan of the other.
            boolean allHeard = proposals.stream().allMatch(this::isAccepted);
            proposals.stream()
                    .filter(proposal ->
                            (allHeard || !copiesHashes) && isAccepted(proposal) && !plans.containsKey(proposal.id()))
                    .toList()
                    .forEach(this::plan);
        } else if (message instanceof ToCoordinator.GiveUp giveUp && dice.chance(0.5)) {
            tellEveryone(new ToAgent.Waivers(giveUp.swap(), giveUp.waivers()));
        }
    }

    private boolean isAccepted(Proposal proposal) {
        Bytes32 swap = proposal.id();
        return world.agentOwners().stream()
                .flatMap(owner -> proposal.seatsOf(owner).stream())
                .allMatch(seat -> accepted.containsKey(new SeatId(swap, seat)));
    }

    private void plan(Proposal proposal) {
        List<Plan> shown = new ArrayList<>();
        for (Address owner : world.agentOwners()) {
            if (shown.isEmpty() || showsDifferentPlans) {
                shown.add(planOf(proposal));
                coalition.learn(shown.getLast());
            }
            tell(owner, new ToAgent.Planned(shown.getLast()));
        }
        plans.put(proposal.id(), shown);
        // The locks of the first plan are signed, and in no block yet, when the second is proposed.
        if (abortsAndProposesAgain && proposals.size() == 1) {
            proposals.add(world.scenario.propose(world.now(), dice));
            tellEveryone(new ToAgent.Abort(proposal.id(), "no reason"));
            tellEveryone(new ToAgent.Propose(proposals.getLast()));
        }
    }

    private Plan planOf(Proposal proposal) {
        Bytes32 swap = proposal.id();
        return new Plan(
                proposal,
                IntStream.range(0, proposal.seats().size())
                        .mapToObj(seat -> Objects.requireNonNullElseGet(
                                accepted.get(new SeatId(swap, seat)),
                                () -> Acceptance.of(
                                        swap,
                                        seat,
                                        hashFor(seat),
                                        Scenario.keyOf(
                                                proposal.seats().get(seat).owner()))))
                        .toList());
    }

    /** For a coalition's seat: the hash that stands in that place in another proposal, or a fresh one. */
    private Bytes32 hashFor(int seat) {
        return Stream.concat(
                        accepted.values().stream(),
                        plans.values().stream().flatMap(List::stream).flatMap(plan -> plan.acceptances().stream()))
                .filter(other -> copiesHashes && other.seat() == seat)
                .map(Acceptance::hash)
                .findFirst()
                .orElseGet(() -> coalition.freshSecret().hash());
    }

    private void tellEveryoneIf(boolean due, ToAgent message) {
        if (due) {
            tellEveryone(message);
        }
    }

    private void tellEveryone(ToAgent message) {
        world.agentOwners().forEach(owner -> tell(owner, message));
    }

    private void tell(Address owner, ToAgent message) {
        said.add(new Said(owner, message));
        world.toAgent(owner, message);
    }
}
