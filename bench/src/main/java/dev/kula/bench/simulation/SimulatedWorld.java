package dev.kula.bench.simulation;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.ChainConfig;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The clock, the chains and the message network of one run. Each tick advances one second and one block. */
final class SimulatedWorld implements AutoCloseable {
    private record Delivery(long second, long order, Runnable arrive) {}

    final SeededRandom random;
    final List<SimulatedChain> chains = new ArrayList<>();
    final List<SimulatedAgent> agents = new ArrayList<>();
    final BuildVariant variant;
    final FaultInjector faults;
    final SwapScenario scenario;
    final AttackerCoalition coalition;

    private final @Nullable Consumer<String> trace;
    private final List<Integer> chainSkews = new ArrayList<>();
    private final Queue<Delivery> inFlight =
            new PriorityQueue<>(Comparator.comparingLong(Delivery::second).thenComparingLong(Delivery::order));
    private final List<SimulatedDisk> disks = new ArrayList<>();
    private final SimulatedCoordinator coordinator;
    private final HazardInjector hazards;
    private long second;
    private long sent;

    SimulatedWorld(long seed, BuildVariant variant, @Nullable Consumer<String> trace) {
        this.trace = trace;
        this.variant = variant;
        random = SeededRandom.of(seed);
        scenario = SwapScenario.draw(random, SeededRandom.isJoint(seed));
        faults = new FaultInjector(this);
        Address target = scenario.target();
        boolean twoMarkets = scenario.has(SimulationHazard.TWO_MARKETS);
        for (ChainConfig config : scenario.network().chains()) {
            chainSkews.add(random.between(-FaultInjector.MOST_CHAIN_SKEW, FaultInjector.MOST_CHAIN_SKEW));
            chains.add(new SimulatedChain(
                    config, variant.htlc(), now().plusSeconds(chainSkews.getLast()), scenario.genesis(config, random)));
        }
        boolean hostile = twoMarkets
                || scenario.has(SimulationHazard.FORGED_LAYOUT)
                || scenario.has(SimulationHazard.PROPOSED_AGAIN)
                || random.chance(scenario.isJoint() ? 0.4 : 0.6);
        double dishonesty = twoMarkets ? 1 : random.pick(hostile ? List.of(0.5, 1.0, 1.0) : List.of(0.0, 0.5));
        Set<Address> members = scenario.owners().stream()
                .filter(owner -> !owner.equals(target) && random.chance(dishonesty))
                .collect(Collectors.toSet());
        coalition = new AttackerCoalition(this, members, hostile);
        for (Address owner : scenario.owners()) {
            if (!hostile || !members.contains(owner)) {
                agents.add(new SimulatedAgent(
                        SwapScenario.keyOf(owner),
                        scenario,
                        this,
                        members.contains(owner) ? withholding() : effect -> false));
            }
        }
        if (twoMarkets) {
            agents.add(
                    new SimulatedAgent(SwapScenario.keyOf(target), scenario.inSecondMarket(), this, effect -> false));
        }
        coordinator =
                hostile ? new HostileCoordinator(this, scenario, coalition) : new HonestCoordinator(this, scenario);
        hazards = new HazardInjector(this, agentsOf(target).getFirst());
        tell(() -> (hostile ? "a hostile" : "an honest") + " coordinator; honest: "
                + honestAgents().stream().map(agent -> agent.host.owner.brief()).toList()
                + "; " + target.brief() + " meets " + scenario.hazards());
    }

    /** Makes a dishonest agent skip one kind of effect, and share its secret with the coalition. */
    private Predicate<SeatEffect> withholding() {
        Class<?> withheld = scenario.isJoint() && random.chance(0.3)
                ? SeatEffect.SendSignature.class
                : random.pick(List.of(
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
        faults.tick(coordinator instanceof HonestCoordinator honest ? Optional.of(honest.host) : Optional.empty());
        hazards.tick();
        agents.forEach(SimulatedAgent::tick);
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
        return SwapScenario.START.plusSeconds(second);
    }

    List<SimulatedAgent> honestAgents() {
        return agents.stream().filter(agent -> !coalition.has(agent.host.owner)).toList();
    }

    List<SimulatedAgent> agentsOf(Address owner) {
        return agents.stream().filter(agent -> agent.host.owner.equals(owner)).toList();
    }

    List<Address> agentOwners() {
        return agents.stream().map(agent -> agent.host.owner).distinct().toList();
    }

    SimulatedChain chain(ChainId id) {
        return chains.get((int) id.number() - 1);
    }

    LockState stateOf(LockTerms lock) {
        return chain(lock.chain()).tip().storage().stateOf(lock);
    }

    void greet(Address owner) {
        coordinator.greet(owner);
    }

    void toCoordinator(Address owner, MessageToCoordinator message) {
        if (message instanceof MessageToCoordinator.FromSeat fromSeat) {
            post(() -> {
                tell(() -> owner.brief() + " says " + message.getClass().getSimpleName());
                coordinator.hear(owner, fromSeat);
            });
        }
    }

    void toAgent(Address owner, MessageToAgent message) {
        if (coalition.has(owner)) {
            coalition.overhear(message);
        }
        if (message instanceof MessageToAgent.AboutSwap about) {
            post(() -> {
                tell(() -> owner.brief() + " hears " + message.getClass().getSimpleName());
                agentsOf(owner).forEach(agent -> agent.hear(about));
            });
        }
    }

    private void post(Runnable arrive) {
        faults.delays().forEach(delay -> inFlight.add(new Delivery(second + delay, sent++, arrive)));
    }

    void closeAtTheEnd(SimulatedDisk disk) {
        disks.add(disk);
    }

    @Override
    public void close() {
        disks.forEach(SimulatedDisk::close);
    }

    void tell(Supplier<String> line) {
        if (trace != null) {
            trace.accept("%4d  %s".formatted(second, line.get()));
        }
    }
}
