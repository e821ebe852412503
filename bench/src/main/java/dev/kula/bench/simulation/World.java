package dev.kula.bench.simulation;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatRules;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.network.ChainConfig;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The clock, the chains and the wires of one run. Time moves a second, and a block, at each tick. */
final class World {
    private record Delivery(long second, long order, Runnable arrive) {}

    final Dice dice;
    final List<SimulatedChain> chains = new ArrayList<>();
    final Map<Address, SimulatedAgent> agents = new LinkedHashMap<>();
    final Faults faults;
    final Scenario scenario;
    final Coalition coalition;

    private final @Nullable Consumer<String> trace;
    private final List<Integer> chainSkews = new ArrayList<>();
    private final Queue<Delivery> inFlight =
            new PriorityQueue<>(Comparator.comparingLong(Delivery::second).thenComparingLong(Delivery::order));
    private final Coordination coordinator;
    private long second;
    private long sent;

    World(long seed, SeatRules rules, HtlcModel htlc, @Nullable Consumer<String> trace) {
        this.trace = trace;
        dice = new Dice(new SplittableRandom(seed));
        faults = new Faults(this);
        scenario = Scenario.draw(dice);
        for (ChainConfig config : Scenario.NETWORK.chains()) {
            chainSkews.add(dice.between(-Faults.MOST_CHAIN_SKEW, Faults.MOST_CHAIN_SKEW));
            chains.add(new SimulatedChain(config, htlc, now().plusSeconds(chainSkews.getLast())));
        }
        boolean hostile = dice.chance(0.65);
        Address alwaysHonest = dice.pick(scenario.owners());
        double dishonesty = dice.pick(hostile ? List.of(0.5, 1.0, 1.0) : List.of(0.0, 0.5));
        Set<Address> members = scenario.owners().stream()
                .filter(owner -> !owner.equals(alwaysHonest) && dice.chance(dishonesty))
                .collect(Collectors.toSet());
        coalition = new Coalition(this, members, hostile);
        for (Address owner : scenario.owners()) {
            if (!hostile || !members.contains(owner)) {
                agents.put(
                        owner,
                        new SimulatedAgent(
                                Scenario.keyOf(owner),
                                scenario.offersOf(owner),
                                this,
                                rules,
                                members.contains(owner) ? withholding() : effect -> false));
            }
        }
        coordinator =
                hostile ? new HostileCoordinator(this, scenario, coalition) : new HonestCoordinator(this, scenario);
        tell(() -> (hostile ? "a hostile" : "an honest") + " coordinator; honest: "
                + honestAgents().stream()
                        .map(agent -> agent.machine.owner.brief())
                        .toList());
    }

    /** A member's agent leaves one kind of act undone, and shares its secret with the coalition. */
    private Predicate<SeatEffect> withholding() {
        Class<?> withheld = dice.pick(List.of(
                SeatEffect.SendAcceptance.class,
                SeatEffect.Lock.class,
                SeatEffect.SendSecret.class,
                SeatEffect.SendSecret.class,
                SeatEffect.SendWaivers.class,
                SeatEffect.Claim.class));
        return effect -> {
            if (effect instanceof SeatEffect.SendSecret(Secret secret)) {
                coalition.learn(secret);
            }
            return withheld.isInstance(effect);
        };
    }

    void tick() {
        second++;
        IntStream.range(0, chains.size())
                .forEach(chain -> chains.get(chain).mine(now().plusSeconds(chainSkews.get(chain))));
        faults.tick(coordinator instanceof HonestCoordinator honest ? Optional.of(honest.machine) : Optional.empty());
        agents.values().forEach(SimulatedAgent::tick);
        coordinator.tick();
        while (!inFlight.isEmpty() && inFlight.element().second() <= second) {
            inFlight.remove().arrive().run();
        }
        coalition.tick();
    }

    long second() {
        return second;
    }

    Instant now() {
        return Scenario.START.plusSeconds(second);
    }

    List<SimulatedAgent> honestAgents() {
        return agents.values().stream()
                .filter(agent -> !coalition.has(agent.machine.owner))
                .toList();
    }

    SimulatedChain chain(ChainId id) {
        return chains.get((int) id.number() - 1);
    }

    LockState stateOf(Terms lock) {
        return chain(lock.chain()).tip().storage().stateOf(lock);
    }

    void greet(Address owner) {
        coordinator.greet(owner);
    }

    void toCoordinator(Address owner, ToCoordinator message) {
        if (message instanceof ToCoordinator.FromSeat fromSeat) {
            post(() -> {
                tell(() -> owner.brief() + " says " + message.getClass().getSimpleName());
                coordinator.hear(owner, fromSeat);
            });
        }
    }

    void toAgent(Address owner, ToAgent message) {
        if (coalition.has(owner)) {
            coalition.overhear(message);
        }
        SimulatedAgent agent = agents.get(owner);
        if (agent != null && message instanceof ToAgent.AboutSwap about) {
            post(() -> {
                tell(() -> owner.brief() + " hears " + message.getClass().getSimpleName());
                agent.hear(about);
            });
        }
    }

    private void post(Runnable arrive) {
        faults.delays().forEach(delay -> inFlight.add(new Delivery(second + delay, sent++, arrive)));
    }

    void tell(Supplier<String> line) {
        if (trace != null) {
            trace.accept("%4d  %s".formatted(second, line.get()));
        }
    }
}
