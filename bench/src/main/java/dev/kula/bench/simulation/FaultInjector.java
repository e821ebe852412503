package dev.kula.bench.simulation;

import java.util.List;
import java.util.Optional;

/**
 * Injects faults that last a few seconds, with a gap after each. That keeps the protocol's one assumption true: an
 * agent gets a transaction confirmed within its reaction time. The coordinator, and an agent that has not released,
 * need no such guarantee, and may stay down for minutes.
 */
final class FaultInjector {
    static final int MOST_WALL_SKEW = 4;
    static final int MOST_CHAIN_SKEW = 2;

    private static final int LONGEST_FAULT = 4;
    private static final int LEAST_GAP = 4;
    private static final int LAST_SECOND = 150;

    private enum Fault {
        CONGESTION,
        DROPS,
        REORGANISATION,
        LAG,
        SILENCE,
        CRASH_AT_ONCE,
        CRASH_SOON
    }

    private final SimulatedWorld world;
    private final SeededRandom random;
    private final double rate;
    private final double messageFaultRate;
    private Runnable endFault = () -> {};
    private long faultEnds;
    private long nextReorganisation;

    FaultInjector(SimulatedWorld world) {
        this.world = world;
        this.random = world.random;
        rate = random.pick(List.of(0.0, 0.1, 0.5, 1.0));
        messageFaultRate = random.pick(List.of(0.0, 0.0, 0.05, 0.2));
    }

    /** The delay in seconds of each copy of a message. The list is empty if the message is lost. */
    List<Integer> delays() {
        if (world.second() > LAST_SECOND || !random.chance(messageFaultRate)) {
            return List.of(0);
        }
        return random.pick(List.of(List.of(), List.of(random.between(1, 6)), List.of(0, random.between(1, 60))));
    }

    void tick(Optional<SimulatedHost> coordinator) {
        if (world.second() == faultEnds) {
            endFault.run();
        }
        if (world.second() > LAST_SECOND) {
            return;
        }
        SimulatedAgent agent = random.pick(world.agents);
        if (random.chance(messageFaultRate)) {
            agent.reconnect();
        }
        if (random.chance(rate / 20)) {
            coordinator.ifPresent(
                    host -> host.crashIn(random.between(0, 5), () -> random.pick(List.of(1, 3, 40, 100_000))));
        }
        if ((faultEnds == 0 || world.second() >= faultEnds + LEAST_GAP) && random.chance(rate / 2)) {
            faultEnds = world.second() + random.between(1, LONGEST_FAULT);
            endFault = startFault(agent, random.pick(world.chains));
        }
    }

    /** Starts a random fault, and returns the action that ends it. */
    private Runnable startFault(SimulatedAgent agent, SimulatedChain chain) {
        SimulatedNode node = random.pick(agent.host.nodes);
        Fault kind = random.pick(List.of(Fault.values()));
        world.tell(() -> kind + " until " + faultEnds);
        switch (kind) {
            case CONGESTION -> chain.congest(random.between(2, 8), false);
            case DROPS -> chain.congest(1, true);
            case REORGANISATION -> reorganise(chain);
            case LAG -> node.degrade(random.between(1, LONGEST_FAULT), false);
            case SILENCE -> node.degrade(0, true);
            case CRASH_AT_ONCE, CRASH_SOON ->
                agent.host.crashIn(
                        kind == Fault.CRASH_AT_ONCE ? random.between(0, 2) : random.between(3, 9),
                        () -> !agent.hasReleased() && random.chance(0.2)
                                ? random.between(10, 120)
                                : random.between(1, 3));
        }
        return () -> {
            chain.congest(1, false);
            node.degrade(0, false);
            agent.host.crashIn(-1, () -> 1);
        };
    }

    /** Back-to-back reorganisations could keep any transaction out for ever, so there is a pause between them. */
    void reorganise(SimulatedChain chain) {
        if (world.second() >= nextReorganisation) {
            nextReorganisation = world.second() + 3L * LONGEST_FAULT;
            world.tell(() -> chain.config().id() + " reorganises");
            chain.reorganise(SimulatedChain.CONFIRMATIONS - 1);
        }
    }
}
