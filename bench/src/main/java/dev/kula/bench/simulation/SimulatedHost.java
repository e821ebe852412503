package dev.kula.bench.simulation;

import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.agent.rescue.LockRescuer;
import dev.kula.agent.rescue.RescueRequest;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntSupplier;

/** A party's simulated computer: its own clock, nodes and disk, and a process that can die at any write or send. */
final class SimulatedHost {
    final Address owner;
    final SimulatedDisk disk;
    final List<SimulatedNode> nodes;
    final InstantSource clock;

    private final SimulatedWorld world;
    private final Map<ChainId, TransactionPublisher> publishers = new LinkedHashMap<>();
    private int stepsToCrash = -1;
    private Instant downUntil = Instant.MIN;
    private boolean running;
    private IntSupplier downtime = () -> 1;

    SimulatedHost(Signer signer, SwapScenario scenario, SimulatedWorld world) {
        int skew = world.random.between(-FaultInjector.MOST_WALL_SKEW, FaultInjector.MOST_WALL_SKEW);
        this.owner = signer.address();
        this.world = world;
        this.disk = new SimulatedDisk(signer, scenario.network(), scenario.offersOf(owner), this::mayCrash);
        world.closeAtTheEnd(disk);
        this.nodes = world.chains.stream()
                .map(chain -> new SimulatedNode(chain, world.variant))
                .toList();
        this.clock = () -> world.now().plusSeconds(skew);
    }

    /**
     * Schedules a crash after this many more writes or sends, or none if it is negative. {@code secondsDown} is asked
     * at the crash.
     */
    void crashIn(int steps, IntSupplier secondsDown) {
        stepsToCrash = steps;
        downtime = secondsDown;
    }

    void mayCrash() {
        if (stepsToCrash >= 0 && stepsToCrash-- == 0) {
            throw new SimulatedCrash();
        }
    }

    boolean isRunning() {
        return running;
    }

    /** Starts the process from its disk alone if its downtime is over, and returns whether it did. */
    boolean boots(boolean keepsItsQueues) {
        if (running || world.now().isBefore(downUntil)) {
            return false;
        }
        running = true;
        for (SimulatedNode node : nodes) {
            ChainId chain = node.config().id();
            TransactionStore store = keepsItsQueues ? disk.transactions(chain) : TransactionStore.NOWHERE;
            publishers.put(
                    chain, new SimulatedAccount(owner, node, world.variant, this::mayCrash).publisher(store, clock));
        }
        return true;
    }

    void kill(int secondsDown) {
        running = false;
        downUntil = world.now().plusSeconds(secondsDown);
    }

    /** Creates what {@code rescue} runs for the host's own key, or {@code watch} for another. */
    LockRescuer rescuerFor(Address watched, JournaledLocksAndSecrets journal) {
        var request = new RescueRequest(Set.of(watched), owner, owner, Set.of(), journal);
        return new LockRescuer(
                world.scenario.network(), new Chains(nodes), publishers(), request, clock, world.variant.rescueRules());
    }

    Map<ChainId, TransactionPublisher> publishers() {
        return Map.copyOf(publishers);
    }

    void run(Runnable work) {
        try {
            if (running) {
                work.run();
            }
        } catch (SimulatedCrash crash) {
            kill(downtime.getAsInt());
            world.tell(() -> owner.brief() + " crashes, until "
                    + Duration.between(SwapScenario.START, downUntil).toSeconds());
        }
    }

    TransactionPublisher publisher(ChainId chain) {
        return Objects.requireNonNull(publishers.get(chain));
    }

    void tendQueues() {
        publishers.values().forEach(publisher -> ifNodeAnswers(publisher::tend));
    }

    static void ifNodeAnswers(Runnable act) {
        try {
            act.run();
        } catch (ChainException silent) {
            // Whatever is still due is asked for again.
        }
    }

    boolean queuesAreIdle() {
        return publishers.values().stream().allMatch(TransactionPublisher::isIdle);
    }
}
