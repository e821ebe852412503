package dev.kula.bench.simulation;

import dev.kula.agent.seat.SeatId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A coordinator that colludes with the attackers, and plays their seats itself. It lies, withholds and replays
 * messages.
 */
final class HostileCoordinator implements SimulatedCoordinator {
    private enum Secrets {
        AT_ONCE,
        AT_THE_LEADERS_DEADLINE,
        ALL_BUT_ONE,
        NEVER
    }

    private record Said(Address owner, MessageToAgent message) {}

    private final SimulatedWorld world;
    private final SeededRandom random;
    private final AttackerCoalition coalition;
    private final List<Proposal> proposals;
    private final Map<SeatId, ProposalAcceptance> accepted = new LinkedHashMap<>();
    private final Map<Bytes32, List<Plan>> plans = new LinkedHashMap<>();
    private final List<Said> said = new ArrayList<>();
    private final Secrets secrets;
    private final boolean showsDifferentPlans;
    private final boolean copiesHashes;
    private final boolean abortsAndProposesAgain;
    private final boolean sharesSignatures;
    private final boolean forgesAcceptances;
    private final int abortAt;
    private final int secondsToSpare;

    HostileCoordinator(SimulatedWorld world, SwapScenario scenario, AttackerCoalition coalition) {
        this.world = world;
        this.random = world.random;
        this.coalition = coalition;
        abortsAndProposesAgain = scenario.has(SimulationHazard.SHORT_OF_GAS) && random.chance(0.4);
        proposals = new ArrayList<>(
                abortsAndProposesAgain
                        ? List.of(scenario.propose(world.now(), random))
                        : ForgedProposals.draw(scenario, world.now(), random));
        secrets = coalition.isDetermined ? Secrets.NEVER : random.pick(List.of(Secrets.values()));
        showsDifferentPlans = random.chance(0.15);
        copiesHashes = random.chance(0.7);
        // A copy of a journal is most dangerous if its seat has waived since.
        abortAt = scenario.has(SimulationHazard.RESTORED_JOURNAL) && random.chance(0.4)
                ? random.between(3, 5)
                : random.chance(0.3) ? random.between(2, 16) : -1;
        secondsToSpare = random.between(1, 8);
        sharesSignatures = scenario.isJoint() && random.chance(0.4);
        // With two markets, each of a key's agents declines what is meant for the other.
        forgesAcceptances = scenario.isJoint() && !scenario.has(SimulationHazard.TWO_MARKETS);
    }

    @Override
    public void tick() {
        for (Proposal proposal : world.second() <= 2 ? proposals : List.<Proposal>of()) {
            tellEveryone(new MessageToAgent.Propose(proposal));
        }
        plans.values().stream().flatMap(List::stream).forEach(this::push);
        if (!said.isEmpty() && random.chance(0.1)) {
            world.toAgent(random.pick(world.agentOwners()), random.pick(said).message());
        }
    }

    private void push(Plan plan) {
        if (world.second() == abortAt && !coalition.isDetermined) {
            tellEveryone(new MessageToAgent.Abort(plan.id(), "no reason"));
        }
        long secondsLeft = Duration.between(
                        world.now(),
                        plan.proposal().seats().get(plan.proposal().leader()).deadline())
                .toSeconds();
        boolean early = world.second() < 30 && random.chance(0.25);
        if (early) {
            tellEveryone(new MessageToAgent.AllLocked(plan.id()));
        }
        coalition.joint.filter(attack -> early && sharesSignatures).ifPresent(attack -> shareSignatures(plan, attack));
        List<Secret> known = coalition.secretsOf(plan);
        switch (secrets) {
            case AT_ONCE -> tellEveryoneIf(early, new MessageToAgent.Secrets(plan.id(), known));
            case AT_THE_LEADERS_DEADLINE ->
                tellEveryoneIf(secondsLeft == secondsToSpare, new MessageToAgent.Secrets(plan.id(), known));
            case ALL_BUT_ONE ->
                tellEveryoneIf(
                        early,
                        new MessageToAgent.Secrets(
                                plan.id(),
                                Stream.concat(known.stream().skip(1), Stream.of(Secret.random(random.generator())))
                                        .toList()));
            case NEVER -> {}
        }
    }

    /** The agents then send the lock by themselves, after the grace. */
    private void shareSignatures(Plan plan, JointLockAttack attack) {
        for (JointLock lock : plan.jointLocks()) {
            attack.signed(lock).ifPresent(signed -> {
                attack.approve(lock, TokenModel.STANDING);
                tellEveryone(new MessageToAgent.Signatures(plan.id(), signed.signatures()));
            });
        }
    }

    /** Once a swap has every signature, it is called off and its offers are proposed again. */
    private void proposeAgainIfSigned(JointLockAttack attack) {
        Plan first = plans.values().iterator().next().getFirst();
        if (proposals.size() == 1
                && first.jointLocks().stream()
                        .allMatch(lock -> attack.signed(lock).isPresent())) {
            attack.holdBack(first);
            proposeAgain(first.proposal());
        }
    }

    private void proposeAgain(Proposal first) {
        proposals.add(world.scenario.propose(world.now(), random));
        tellEveryone(new MessageToAgent.Abort(first.id(), "no reason"));
        tellEveryone(new MessageToAgent.Propose(proposals.getLast()));
    }

    @Override
    public void greet(Address owner) {
        List.copyOf(said).stream()
                .filter(each -> each.owner().equals(owner) && each.message() instanceof MessageToAgent.Planned)
                .forEach(each -> world.toAgent(owner, each.message()));
    }

    @Override
    public void hear(Address owner, MessageToCoordinator.FromSeat message) {
        coalition.overhear(message);
        switch (message) {
            case MessageToCoordinator.Accept(ProposalAcceptance acceptance) -> take(acceptance);
            // One signature of a joint lock spends for all of an owner's seats, so a seat that declined is forged.
            case MessageToCoordinator.Decline decline
            when forgesAcceptances ->
                take(ProposalAcceptance.of(
                        decline.swap(), decline.seat(), coalition.freshSecret().hash(), SwapScenario.RELAYER));
            case MessageToCoordinator.Sign sign
            when world.scenario.has(SimulationHazard.PROPOSED_AGAIN) ->
                coalition.joint.ifPresent(this::proposeAgainIfSigned);
            case MessageToCoordinator.GiveUp giveUp
            when random.chance(0.5) -> tellEveryone(new MessageToAgent.Waivers(giveUp.swap(), giveUp.waivers()));
            default -> {}
        }
    }

    private void take(ProposalAcceptance acceptance) {
        if (accepted.putIfAbsent(new SeatId(acceptance.swap(), acceptance.seat()), acceptance) != null) {
            return;
        }
        // With twin proposals it waits for both to be accepted, since it needs the hashes of one to build the plan of
        // the other.
        boolean allHeard = proposals.stream().allMatch(this::isAccepted);
        proposals.stream()
                .filter(proposal ->
                        (allHeard || !copiesHashes) && isAccepted(proposal) && !plans.containsKey(proposal.id()))
                .toList()
                .forEach(this::plan);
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
            tell(owner, new MessageToAgent.Planned(shown.getLast()));
        }
        plans.put(proposal.id(), shown);
        // The locks of the first plan are signed, and in no block yet, when the second is proposed.
        if (abortsAndProposesAgain && proposals.size() == 1) {
            proposeAgain(proposal);
        }
    }

    private Plan planOf(Proposal proposal) {
        Bytes32 swap = proposal.id();
        return new Plan(
                proposal,
                IntStream.range(0, proposal.seats().size())
                        .mapToObj(seat -> Objects.requireNonNullElseGet(
                                accepted.get(new SeatId(swap, seat)),
                                () -> ProposalAcceptance.of(
                                        swap,
                                        seat,
                                        hashFor(seat),
                                        SwapScenario.keyOf(
                                                proposal.seats().get(seat).owner()))))
                        .toList());
    }

    /** The hash for an attacker's seat: the one that the same seat number has in another proposal, or a fresh one. */
    private Bytes32 hashFor(int seat) {
        return Stream.concat(
                        accepted.values().stream(),
                        plans.values().stream().flatMap(List::stream).flatMap(plan -> plan.acceptances().stream()))
                .filter(other -> copiesHashes && other.seat() == seat)
                .map(ProposalAcceptance::hash)
                .findFirst()
                .orElseGet(() -> coalition.freshSecret().hash());
    }

    private void tellEveryoneIf(boolean due, MessageToAgent message) {
        if (due) {
            tellEveryone(message);
        }
    }

    private void tellEveryone(MessageToAgent message) {
        world.agentOwners().forEach(owner -> tell(owner, message));
    }

    private void tell(Address owner, MessageToAgent message) {
        if (message instanceof MessageToAgent.Abort) {
            coalition.overhear(message);
        }
        said.add(new Said(owner, message));
        world.toAgent(owner, message);
    }
}
