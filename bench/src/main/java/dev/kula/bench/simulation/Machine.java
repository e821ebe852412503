package dev.kula.bench.simulation;

import dev.kula.chain.ChainException;
import dev.kula.chain.Publisher;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;

/** A party's computer: its own clock, nodes and disk, and a process that can die at any write or send. */
final class Machine {
    final Address owner;
    final SimulatedDisk disk;
    final List<SimulatedNode> nodes;
    final InstantSource clock;

    private final World world;
    private final Map<ChainId, Publisher> publishers = new LinkedHashMap<>();
    private int stepsToCrash = -1;
    private Instant downUntil = Instant.MIN;
    private boolean running;
    private IntSupplier downtime = () -> 1;

    Machine(Address owner, Map<Bytes32, Offer> offers, World world) {
        int skew = world.dice.between(-Faults.MOST_WALL_SKEW, Faults.MOST_WALL_SKEW);
        this.owner = owner;
        this.world = world;
        this.disk = new SimulatedDisk(offers, this::mayCrash);
        this.nodes = world.chains.stream().map(SimulatedNode::new).toList();
        this.clock = () -> world.now().plusSeconds(skew);
    }

    /** Dies at that write or send from now, or never if it is negative, and asks then how many seconds it stays down. */
    void crashIn(int steps, IntSupplier secondsDown) {
        stepsToCrash = steps;
        downtime = secondsDown;
    }

    void mayCrash() {
        if (stepsToCrash >= 0 && stepsToCrash-- == 0) {
            throw new Crash();
        }
    }

    boolean isRunning() {
        return running;
    }

    /** Starts the process if it is down and due back, with nothing but its disk, and says whether it did. */
    boolean boots() {
        if (running || world.now().isBefore(downUntil)) {
            return false;
        }
        running = true;
        nodes.forEach(node -> publishers.put(
                node.config().id(),
                new SimulatedPublisher(
                        owner, node, disk.transactions(node.config().id()), clock, this::mayCrash)));
        return true;
    }

    void run(Runnable work) {
        try {
            if (running) {
                work.run();
            }
        } catch (Crash crash) {
            running = false;
            downUntil = world.now().plusSeconds(downtime.getAsInt());
            world.tell(() -> owner.brief() + " crashes, until "
                    + Duration.between(Scenario.START, downUntil).toSeconds());
        }
    }

    Publisher publisher(ChainId chain) {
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
        return publishers.values().stream().allMatch(Publisher::isIdle);
    }
}
