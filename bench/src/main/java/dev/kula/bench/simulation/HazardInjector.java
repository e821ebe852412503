package dev.kula.bench.simulation;

import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Applies a run's hazards to the honest owner that is their target, within the assumptions of docs/safety.md. */
final class HazardInjector {
    /** By now every deadline has passed, and the owners top up the wallets that have no gas left for a refund. */
    private static final int TOP_UP_AT = 230;

    /** A wallet that passed its checks can pay about eight times the base fee. */
    private static final int MOST_FEE_RISE = 6;

    private final SimulatedWorld world;
    private final SeededRandom random;
    private final SimulatedAgent target;
    private final Map<Long, List<Runnable>> timetable = new HashMap<>();
    private final List<Runnable> everySecond = new ArrayList<>();
    private boolean hasBeenAway;

    HazardInjector(SimulatedWorld world, SimulatedAgent target) {
        this.world = world;
        this.random = world.random;
        this.target = target;
        if (world.scenario.has(SimulationHazard.SHORT_OF_GAS)
                || world.scenario.has(SimulationHazard.GAS_MONEY_SPENT)
                || world.scenario.has(SimulationHazard.NO_GAS)) {
            planTopUp();
        }
        for (SimulationHazard hazard : world.scenario.hazards()) {
            switch (hazard) {
                case SHORT_OF_GAS -> planGasShortage();
                case GAS_MONEY_SPENT -> at(random.between(2, 3), () -> spendGasMoney(random.pick(world.chains)));
                case RESTORED_JOURNAL -> at(random.between(1, random.pick(List.of(3, 9))), this::backUp);
                case AGENT_GONE -> planLossOfAgent();
                case JUNK -> everySecond.add(new JunkLockAttack(world, target.host.owner)::tick);
                case STALLED_FINALITY -> planStall(random.pick(world.chains));
                case OFFLINE_AFTER_SIGNING -> planAbsence();
                case TWO_MARKETS, JOINT_LOCKS, FORGED_LAYOUT, PROPOSED_AGAIN, NO_GAS -> {}
            }
        }
    }

    void tick() {
        timetable.getOrDefault(world.second(), List.of()).forEach(Runnable::run);
        everySecond.forEach(Runnable::run);
    }

    private void at(long second, Runnable incident) {
        timetable.computeIfAbsent(second, unused -> new ArrayList<>()).add(incident);
    }

    private void planGasShortage() {
        SimulatedChain chain = random.pick(world.chains);
        int from = random.between(2, 30);
        int factor = random.between(1, MOST_FEE_RISE);
        at(from, () -> setBaseFee(chain, factor));
        at(from + random.between(3, 120), () -> setBaseFee(chain, 1));
    }

    private void planTopUp() {
        at(
                TOP_UP_AT,
                () -> world.chains.forEach(each -> world.scenario
                        .owners()
                        .forEach(owner -> each.include(owner, new SimulatedCall.SetBalance(HtlcModel.ENDOWMENT)))));
        // An agent that had no gas to withdraw a payout tells its owner to run rescue.
        everySecond.add(() -> {
            if (world.second() > TOP_UP_AT && target.runsAgent() && target.isDone() && isOwedAPayout()) {
                target.replaceWith(SimulatedAgent.Program.RESCUE);
            }
        });
    }

    private boolean isOwedAPayout() {
        return world.chains.stream()
                .map(chain -> chain.tip().storage())
                .anyMatch(state -> state.owed().stream().map(state::payee).anyMatch(target.host.owner::equals));
    }

    private void planAbsence() {
        int seconds = random.between(20, 150);
        everySecond.add(() -> {
            if (!hasBeenAway && target.runsAgent() && target.hasSignedAsAnInnerSeat()) {
                hasBeenAway = true;
                world.tell(() -> target.host.owner.brief() + " goes offline for " + seconds + " s");
                target.host.kill(seconds);
            }
        });
    }

    private void setBaseFee(SimulatedChain chain, int factor) {
        world.tell(() -> "the base fee of " + chain.config().id() + " is " + factor + " times the usual");
        chain.multiplyBaseFee(factor);
    }

    /** An owner may spend what it likes before its incoming legs are locked, since the agent checks again after that. */
    private void spendGasMoney(SimulatedChain chain) {
        Address owner = target.host.owner;
        if (chain.tip().storage().locks().keySet().stream()
                .noneMatch(lock -> lock.recipient().equals(owner))) {
            world.tell(() ->
                    owner.brief() + " spends its gas money on " + chain.config().id());
            chain.include(owner, new SimulatedCall.SetBalance(BigInteger.ZERO));
        }
    }

    private void planStall(SimulatedChain chain) {
        int from = random.between(3, 16);
        at(from, () -> {
            world.tell(() -> "finality stalls on " + chain.config().id());
            chain.stallFinality(true);
        });
        at(from + random.between(10, 160), () -> chain.stallFinality(false));
    }

    private void backUp() {
        SimulatedDisk.Backup backup = target.host.disk.backUp();
        world.tell(() -> "the journal of " + target.host.owner.brief() + " is copied");
        at(world.second() + random.between(1, 20), () -> {
            // A leader that loses its secrets between its release and its claim cannot be saved.
            if (target.runsAgent() && !target.leadsAndHasReleased()) {
                boolean isSnapshot = hasOnlyReleasedSince(backup) && random.chance(0.7);
                world.tell(() -> "the copy is restored" + (isSnapshot ? ", from a snapshot that holds the seal" : ""));
                target.host.disk.restore(backup, isSnapshot);
                target.replaceWith(SimulatedAgent.Program.AGENT);
            }
        });
    }

    /** A restored snapshot cannot be detected, so it is safe only if no seat has taken a plan or waived since. */
    private boolean hasOnlyReleasedSince(SimulatedDisk.Backup backup) {
        return target.host.disk.seatStates().entrySet().stream().allMatch(now -> {
            SeatState then = backup.seats().get(now.getKey());
            return now.getValue().equals(then)
                    || (then instanceof SeatState.Locking && now.getValue() instanceof SeatState.Released);
        });
    }

    private void planLossOfAgent() {
        boolean isWatched = random.chance(0.5);
        if (isWatched) {
            var tower = new SimulatedHost(SwapScenario.WATCHTOWER, world.scenario, world);
            tower.boots(false);
            everySecond.add(tower.rescuerFor(target.host.owner, JournaledLocksAndSecrets.NONE)::runOnce);
        }
        // The agent is usually lost just after its release, when the most is at stake.
        long latest = random.chance(0.3) ? random.between(2, 12) : Long.MAX_VALUE;
        everySecond.add(() -> {
            if (target.runsAgent()
                    && (world.second() >= latest
                            || ((target.hasReleased() || target.hasSignedAsAnInnerSeat()) && random.chance(0.6)))) {
                loseAgent(isWatched);
            }
        });
    }

    private void loseAgent(boolean isWatched) {
        if (random.chance(0.3) && target.host.isRunning()) {
            target.stop();
        } else if (target.leadsAndHasReleased() || random.chance(0.2)) {
            target.replaceWith(SimulatedAgent.Program.RESCUE);
        } else {
            target.replaceWith(
                    isWatched ? SimulatedAgent.Program.NOTHING : SimulatedAgent.Program.RESCUE_WITH_NO_JOURNAL);
        }
    }
}
