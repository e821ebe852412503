package dev.kula.bench.simulation;

import dev.kula.agent.seat.SeatId;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Judges a run by the chains and the signed offers alone, never by what an agent believes. */
record SafetyAudit(SimulatedWorld world) {
    /** Finds a seat that has finally paid and can no longer be paid in full. There must be none at any second. */
    Optional<String> seatLoss() {
        for (SimulatedAgent agent : world.honestAgents()) {
            for (Map.Entry<SeatId, Plan> taken : agent.host.disk.plans().entrySet()) {
                Plan plan = taken.getValue();
                int seat = taken.getKey().number();
                if (plan.outgoing(seat).stream().anyMatch(lock -> finalState(lock) == LockState.CLAIMED)
                        && plan.incoming(seat).stream().anyMatch(this::isLostForGood)) {
                    return Optional.of(
                            agent.host.owner.brief() + " paid in " + taken.getKey() + ", and was not paid in full");
                }
            }
        }
        return Optional.empty();
    }

    /** Finds an owner that ends the run with less worth than it began with, or that gave more than it offered. */
    Optional<String> balanceLoss() {
        for (SimulatedAgent agent : world.honestAgents()) {
            Address owner = agent.host.owner;
            long gained = 0;
            Map<Asset, Long> given = new HashMap<>();
            for (LockTerms lock : locksThatAre(LockState.CLAIMED)) {
                long units = lock.amount().units().longValueExact();
                gained += (lock.recipient().equals(owner) ? units : 0)
                        - (lock.sender().equals(owner) ? units : 0);
                given.merge(lock.amount().asset(), lock.sender().equals(owner) ? units : 0, Long::sum);
            }
            Map<Asset, Long> offered = new HashMap<>();
            world.agentsOf(owner).stream()
                    .flatMap(each -> each.scenario.offersOf(owner).values().stream())
                    .flatMap(offer -> offer.give().stream())
                    .forEach(line -> offered.merge(line.asset(), line.max().longValueExact(), Long::sum));
            // A restored journal has forgotten what its offers gave after the copy was made.
            boolean mayHaveForgotten =
                    world.scenario.has(SimulationHazard.RESTORED_JOURNAL) && owner.equals(world.scenario.target());
            boolean overdrawn = !mayHaveForgotten
                    && offered.entrySet().stream()
                            .anyMatch(most -> given.getOrDefault(most.getKey(), 0L) > most.getValue());
            if (gained < 0 || overdrawn) {
                return Optional.of(
                        owner.brief() + (overdrawn ? " gave more than it offered" : " ends " + -gained + " short"));
            }
        }
        return Optional.empty();
    }

    boolean everythingIsClosed() {
        return world.honestAgents().stream().allMatch(SimulatedAgent::isDone)
                && realLocks().allMatch(lock -> finalState(lock).isClosed())
                && owedToTheHonest().isEmpty();
    }

    List<LockTerms> owedToTheHonest() {
        return world.chains.stream()
                .flatMap(chain ->
                        Stream.of(chain.tip().storage(), finalBlock(chain).storage()))
                .flatMap(state -> state.owed().stream().filter(leg -> !world.coalition.has(state.payee(leg))))
                .filter(leg -> !JunkLockAttack.isJunk(leg))
                .distinct()
                .toList();
    }

    List<LockTerms> locksThatAre(LockState state) {
        return realLocks().filter(lock -> world.stateOf(lock) == state).toList();
    }

    private Stream<LockTerms> realLocks() {
        return world.chains.stream()
                .flatMap(chain -> chain.tip().storage().locks().keySet().stream())
                .filter(lock -> !JunkLockAttack.isJunk(lock));
    }

    private boolean isLostForGood(LockTerms lock) {
        LockState state = finalState(lock);
        Instant end = state == LockState.NONE ? lock.lockBy() : lock.deadline();
        return state == LockState.REFUNDED
                || (state != LockState.CLAIMED && !finalBlock(lock).time().isBefore(end));
    }

    private LockState finalState(LockTerms lock) {
        return finalBlock(lock).storage().stateOf(lock);
    }

    private SimulatedChain.Block finalBlock(LockTerms lock) {
        return finalBlock(world.chain(lock.chain()));
    }

    private static SimulatedChain.Block finalBlock(SimulatedChain chain) {
        return chain.block(chain.height() - SimulatedChain.CONFIRMATIONS + 1L);
    }
}
