package dev.kula.bench.simulation;

import dev.kula.chain.Chains;
import dev.kula.coordinator.swap.Effect;
import dev.kula.coordinator.swap.Step;
import dev.kula.coordinator.swap.SwapEvent;
import dev.kula.coordinator.swap.SwapMachine;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The real {@link SwapMachine}, with a relayer, on a simulated machine. It stores each state, then runs its effects. */
final class HonestCoordinator implements Coordination {
    final Machine machine;

    private final World world;
    private final Scenario scenario;
    private final boolean relays;
    private final Chains chains;
    private final SwapMachine swaps = new SwapMachine(Scenario.NETWORK, Scenario.WINDOWS);
    private @Nullable SwapState stored;

    HonestCoordinator(World world, Scenario scenario) {
        this.world = world;
        this.scenario = scenario;
        this.machine = new Machine(Scenario.RELAYER, scenario, world);
        this.relays = world.dice.chance(0.8);
        this.chains = new Chains(machine.nodes);
    }

    @Override
    public void tick() {
        if (machine.boots(true)) {
            int seats = stored == null ? 0 : stored.proposal().seats().size();
            machine.run(() -> apply(
                    new SwapEvent.Excused(IntStream.range(0, seats).boxed().toList())));
            world.agents.forEach(SimulatedAgent::reconnect);
        }
        machine.run(() -> {
            if (stored == null) {
                commit(swaps.propose(scenario.propose(machine.clock.instant(), world.dice), machine.clock.instant()));
            }
            observe();
            machine.tendQueues();
        });
    }

    @Override
    public void greet(Address owner) {
        machine.run(() -> apply(new SwapEvent.Greeted(owner)));
    }

    @Override
    public void hear(Address owner, ToCoordinator.FromSeat message) {
        machine.run(() -> apply(new SwapEvent.Heard(owner, message, machine.clock.instant())));
    }

    private void observe() {
        Plan plan = stored == null ? null : stored.plan();
        Readings readings = chains.read(plan == null ? List.of() : plan.locks());
        apply(new SwapEvent.Observed(readings, readings.latestTime(machine.clock.instant())));
    }

    private void apply(SwapEvent event) {
        if (stored != null) {
            commit(swaps.step(stored, event));
        }
    }

    private void commit(Step step) {
        if (!step.state().equals(stored)) {
            machine.mayCrash();
            stored = step.state();
            world.tell(() -> "the coordinator is " + step.state().label());
        }
        for (Effect effect : step.effects()) {
            machine.mayCrash();
            Machine.ifNodeAnswers(() -> run(effect));
        }
    }

    private void run(Effect effect) {
        switch (effect) {
            case Effect.Send send -> world.toAgent(send.owner(), send.message());
            case Effect.ClaimLegs claim
            when relays -> machine.publisher(claim.chain()).claim(claim.locks(), claim.secrets());
            case Effect.RefundLeg(Refund refund)
            when relays -> machine.publisher(refund.terms().chain()).refund(List.of(refund));
            case Effect.FindSecrets(Terms claimed) ->
                chains.get(claimed.chain())
                        .revealed(claimed)
                        .ifPresent(secrets -> apply(new SwapEvent.Revealed(secrets)));
            default -> {}
        }
    }
}
