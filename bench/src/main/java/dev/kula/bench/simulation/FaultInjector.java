package dev.kula.bench.simulation;

import java.util.List;
import java.util.Optional;

/**
 * Bad luck, in spells of a few seconds with a gap after each. That keeps the promise's one assumption: an agent gets a
 * transaction confirmed within its reaction time. An agent that has not released, and the coordinator, need no such
 * mercy, and may stay down for minutes.
 */
final class FaultInjector {
    static final int MOST_WALL_SKEW = 4;
    static final int MOST_CHAIN_SKEW = 2;

    private static final int LONGEST_SPELL = 4;
    private static final int LEAST_GAP = 4;
    private static final int LAST_SECOND = 150;

    private enum Spell {
        CONGESTION,
        DROPS,
        REORGANISATION,
        LAG,
        SILENCE,
        CRASH_AT_ONCE,
        CRASH_SOON
    }

    private final SimulatedWorld world;
    private final SeededRandom dice;
    private final double rate;
    private final double messageFaultRate;
    private Runnable mend = () -> {};
    private long spellEnds;
    private long nextReorganisation;

    FaultInjector(SimulatedWorld world) {
        this.world = world;
        this.dice = world.dice;
        rate = dice.pick(List.of(0.0, 0.1, 0.5, 1.0));
        messageFaultRate = dice.pick(List.of(0.0, 0.0, 0.05, 0.2));
    }

    /** The seconds that each copy of a message takes to arrive. There is none if it is lost. */
    List<Integer> delays() {
        if (world.second() > LAST_SECOND || !dice.chance(messageFaultRate)) {
            return List.of(0);
        }
        return dice.pick(List.of(List.of(), List.of(dice.between(1, 6)), List.of(0, dice.between(1, 60))));
    }

    void tick(Optional<SimulatedHost> coordinator) {
        if (world.second() == spellEnds) {
            mend.run();
        }
        if (world.second() > LAST_SECOND) {
            return;
        }
        SimulatedAgent agent = dice.pick(world.agents);
        if (dice.chance(messageFaultRate)) {
            agent.reconnect();
        }
        if (dice.chance(rate / 20)) {
            coordinator.ifPresent(
                    machine -> machine.crashIn(dice.between(0, 5), () -> dice.pick(List.of(1, 3, 40, 100_000))));
        }
        if ((spellEnds == 0 || world.second() >= spellEnds + LEAST_GAP) && dice.chance(rate / 2)) {
            spellEnds = world.second() + dice.between(1, LONGEST_SPELL);
            mend = strike(agent, dice.pick(world.chains));
        }
    }

    /** Returns what ends the spell. */
    private Runnable strike(SimulatedAgent agent, SimulatedChain chain) {
        SimulatedNode node = dice.pick(agent.machine.nodes);
        Spell kind = dice.pick(List.of(Spell.values()));
        world.tell(() -> kind + " until " + spellEnds);
        switch (kind) {
            case CONGESTION -> chain.congest(dice.between(2, 8), false);
            case DROPS -> chain.congest(1, true);
            case REORGANISATION -> reorganise(chain);
            case LAG -> node.suffer(dice.between(1, LONGEST_SPELL), false);
            case SILENCE -> node.suffer(0, true);
            case CRASH_AT_ONCE, CRASH_SOON ->
                agent.machine.crashIn(
                        kind == Spell.CRASH_AT_ONCE ? dice.between(0, 2) : dice.between(3, 9),
                        () -> !agent.hasReleased() && dice.chance(0.2) ? dice.between(10, 120) : dice.between(1, 3));
        }
        return () -> {
            chain.congest(1, false);
            node.suffer(0, false);
            agent.machine.crashIn(-1, () -> 1);
        };
    }

    /** One reorganisation after another could keep any transaction out for good, so there is a pause between them. */
    void reorganise(SimulatedChain chain) {
        if (world.second() >= nextReorganisation) {
            nextReorganisation = world.second() + 3L * LONGEST_SPELL;
            world.tell(() -> chain.config().id() + " reorganises");
            chain.reorganise(SimulatedChain.CONFIRMATIONS - 1);
        }
    }
}
