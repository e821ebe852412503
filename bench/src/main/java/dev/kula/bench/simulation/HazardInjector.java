package dev.kula.bench.simulation;

import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Plays out a run's hazards on the honest owner that is their target, within what docs/safety.md assumes. */
final class HazardInjector {
    /** By now every deadline has passed, and the owners top up the wallets that have no gas left for a refund. */
    private static final int TOP_UP_AT = 230;

    /** A wallet that passed its checks can pay about eight times the base fee. */
    private static final int MOST_FEE_RISE = 6;

    private final SimulatedWorld world;
    private final SeededRandom dice;
    private final SimulatedAgent target;
    private final Map<Long, List<Runnable>> timetable = new HashMap<>();
    private final List<Runnable> everySecond = new ArrayList<>();

    HazardInjector(SimulatedWorld world, SimulatedAgent target) {
        this.world = world;
        this.dice = world.dice;
        this.target = target;
        if (world.scenario.has(SimulationHazard.SHORT_OF_GAS) || world.scenario.has(SimulationHazard.GAS_MONEY_SPENT)) {
            planTopUp();
        }
        for (SimulationHazard hazard : world.scenario.hazards()) {
            switch (hazard) {
                case SHORT_OF_GAS -> planGasShortage();
                case GAS_MONEY_SPENT -> at(dice.between(2, 3), () -> spendGasMoney(dice.pick(world.chains)));
                case RESTORED_JOURNAL -> at(dice.between(1, dice.pick(List.of(3, 9))), this::backUp);
                case AGENT_GONE -> planLossOfAgent();
                case JUNK -> everySecond.add(new JunkLockAttack(world, target.machine.owner)::tick);
                case STALLED_FINALITY -> planStall(dice.pick(world.chains));
                case TWO_MARKETS -> {}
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
        SimulatedChain chain = dice.pick(world.chains);
        int from = dice.between(2, 30);
        int factor = dice.between(1, MOST_FEE_RISE);
        at(from, () -> setBaseFee(chain, factor));
        at(from + dice.between(3, 120), () -> setBaseFee(chain, 1));
    }

    private void planTopUp() {
        at(
                TOP_UP_AT,
                () -> world.chains.forEach(each -> world.scenario
                        .owners()
                        .forEach(owner -> each.include(owner, new SimulatedCall.SetBalance(HtlcModel.ENDOWMENT)))));
    }

    private void setBaseFee(SimulatedChain chain, int factor) {
        world.tell(() -> "the base fee of " + chain.config().id() + " is " + factor + " times the usual");
        chain.multiplyBaseFee(factor);
    }

    /** An owner may spend what it likes before its incoming legs are locked, since the agent checks again after that. */
    private void spendGasMoney(SimulatedChain chain) {
        Address owner = target.machine.owner;
        if (chain.tip().storage().locks().keySet().stream()
                .noneMatch(lock -> lock.recipient().equals(owner))) {
            world.tell(() ->
                    owner.brief() + " spends its gas money on " + chain.config().id());
            chain.include(owner, new SimulatedCall.SetBalance(BigInteger.ZERO));
        }
    }

    private void planStall(SimulatedChain chain) {
        int from = dice.between(3, 16);
        at(from, () -> {
            world.tell(() -> "finality stalls on " + chain.config().id());
            chain.stallFinality(true);
        });
        at(from + dice.between(10, 160), () -> chain.stallFinality(false));
    }

    private void backUp() {
        SimulatedDisk.Backup backup = target.machine.disk.backUp();
        world.tell(() -> "the journal of " + target.machine.owner.brief() + " is copied");
        at(world.second() + dice.between(1, 20), () -> {
            // A leader that loses its secrets between its release and its claim cannot be saved.
            if (target.runsAgent() && !target.leadsAndHasReleased()) {
                boolean isSnapshot = hasOnlyReleasedSince(backup) && dice.chance(0.7);
                world.tell(() -> "the copy is restored" + (isSnapshot ? ", from a snapshot that holds the seal" : ""));
                target.machine.disk.restore(backup, isSnapshot);
                target.replaceWith(SimulatedAgent.Program.AGENT);
            }
        });
    }

    /** A snapshot cannot be told from the journal, so it is safe only if no seat has taken a plan or waived since. */
    private boolean hasOnlyReleasedSince(SimulatedDisk.Backup backup) {
        return target.machine.disk.seatStates().entrySet().stream().allMatch(now -> {
            SeatState then = backup.seats().get(now.getKey());
            return now.getValue().equals(then)
                    || (then instanceof SeatState.Locking && now.getValue() instanceof SeatState.Released);
        });
    }

    private void planLossOfAgent() {
        boolean isWatched = dice.chance(0.5);
        if (isWatched) {
            var tower = new SimulatedHost(SwapScenario.WATCHTOWER, world.scenario, world);
            tower.boots(false);
            everySecond.add(tower.rescuerFor(target.machine.owner, JournaledLocksAndSecrets.NONE)::runOnce);
        }
        // Most losses come just after the release, when the most is at stake.
        long latest = dice.chance(0.3) ? dice.between(2, 12) : Long.MAX_VALUE;
        everySecond.add(() -> {
            if (target.runsAgent() && (world.second() >= latest || (target.hasReleased() && dice.chance(0.6)))) {
                loseAgent(isWatched);
            }
        });
    }

    private void loseAgent(boolean isWatched) {
        if (dice.chance(0.3) && target.machine.isRunning()) {
            target.stop();
        } else if (target.leadsAndHasReleased() || dice.chance(0.2)) {
            target.replaceWith(SimulatedAgent.Program.RESCUE);
        } else {
            target.replaceWith(
                    isWatched ? SimulatedAgent.Program.NOTHING : SimulatedAgent.Program.RESCUE_WITH_NO_JOURNAL);
        }
    }
}
