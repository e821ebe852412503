package dev.kula.bench.simulation;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.Effects;
import dev.kula.agent.settle.Settler;
import dev.kula.agent.settle.WalletEffects;
import dev.kula.chain.Chains;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.offer.Offer;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The real {@link Settler} on a simulated machine. */
final class SimulatedAgent {
    final Machine machine;

    private final Signer signer;
    private final World world;
    private final SeatRules rules;
    private final Predicate<SeatEffect> withholds;
    private @Nullable Settler settler;

    /** A dishonest party's agent is a real one that withholds some of its effects. */
    SimulatedAgent(
            Signer signer, Map<Bytes32, Offer> offers, World world, SeatRules rules, Predicate<SeatEffect> withholds) {
        this.signer = signer;
        this.world = world;
        this.rules = rules;
        this.withholds = withholds;
        this.machine = new Machine(signer.address(), offers, world);
    }

    void tick() {
        if (machine.boots()) {
            settler = start();
            reconnect();
        }
        withSettler(running -> {
            running.poll();
            machine.tendQueues();
        });
    }

    void reconnect() {
        if (machine.isRunning()) {
            world.greet(machine.owner);
            withSettler(Settler::reconnected);
        }
    }

    void hear(ToAgent.AboutSwap message) {
        withSettler(running -> running.hear(message));
    }

    boolean hasReleased() {
        return machine.disk.liveSeats().stream().anyMatch(SeatState.Released.class::isInstance);
    }

    boolean isDone() {
        return machine.isRunning() && machine.disk.liveSeats().isEmpty() && machine.queuesAreIdle();
    }

    private void withSettler(Consumer<Settler> work) {
        machine.run(() -> work.accept(Objects.requireNonNull(settler)));
    }

    private Settler start() {
        var wallet = new WalletEffects(
                signer, Scenario.NETWORK, machine::publisher, message -> world.toCoordinator(machine.owner, message));
        Effects effects = (seat, effect) -> {
            machine.mayCrash();
            if (!withholds.test(effect)) {
                wallet.run(seat, effect);
            }
        };
        return new Settler(
                machine.owner,
                Scenario.NETWORK,
                machine.disk,
                new Chains(machine.nodes),
                effects,
                machine.clock,
                world.dice.random(),
                rules);
    }
}
