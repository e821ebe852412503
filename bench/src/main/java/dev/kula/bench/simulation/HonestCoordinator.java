package dev.kula.bench.simulation;

import dev.kula.chain.Chains;
import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.coordinator.swap.SwapEvent;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.coordinator.swap.SwapStateMachine;
import dev.kula.coordinator.swap.SwapTransition;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The real {@link SwapStateMachine}, with a relayer, on a simulated host. It stores each state, then runs its effects.
 */
final class HonestCoordinator implements SimulatedCoordinator {
    final SimulatedHost host;

    private final SimulatedWorld world;
    private final SwapScenario scenario;
    private final boolean relays;
    private final Chains chains;
    private final SwapStateMachine swaps = new SwapStateMachine(SwapScenario.NETWORK, SwapScenario.WINDOWS);
    private @Nullable SwapState stored;

    HonestCoordinator(SimulatedWorld world, SwapScenario scenario) {
        this.world = world;
        this.scenario = scenario;
        this.host = new SimulatedHost(SwapScenario.RELAYER, scenario, world);
        this.relays = world.random.chance(0.8);
        this.chains = new Chains(host.nodes);
    }

    @Override
    public void tick() {
        if (host.boots(true)) {
            int seats = stored == null ? 0 : stored.proposal().seats().size();
            host.run(() -> apply(
                    new SwapEvent.Excused(IntStream.range(0, seats).boxed().toList())));
            world.agents.forEach(SimulatedAgent::reconnect);
        }
        host.run(() -> {
            if (stored == null) {
                commit(swaps.propose(scenario.propose(host.clock.instant(), world.random), host.clock.instant()));
            }
            observe();
            host.tendQueues();
        });
    }

    @Override
    public void greet(Address owner) {
        host.run(() -> apply(new SwapEvent.OwnerConnected(owner)));
    }

    @Override
    public void hear(Address owner, MessageToCoordinator.FromSeat message) {
        host.run(() -> apply(new SwapEvent.MessageReceived(owner, message, host.clock.instant())));
    }

    private void observe() {
        Plan plan = stored == null ? null : stored.plan();
        LockReadings readings = chains.read(plan == null ? List.of() : plan.locks());
        apply(new SwapEvent.Observed(readings, readings.latestTime(host.clock.instant())));
    }

    private void apply(SwapEvent event) {
        if (stored != null) {
            commit(swaps.step(stored, event));
        }
    }

    private void commit(SwapTransition step) {
        if (!step.state().equals(stored)) {
            host.mayCrash();
            stored = step.state();
            world.tell(() -> "the coordinator is " + step.state().label());
        }
        for (SwapEffect effect : step.effects()) {
            host.mayCrash();
            SimulatedHost.ifNodeAnswers(() -> run(effect));
        }
    }

    private void run(SwapEffect effect) {
        switch (effect) {
            case SwapEffect.Send send -> world.toAgent(send.owner(), send.message());
            case SwapEffect.ClaimLegs claim
            when relays -> host.publisher(claim.chain()).claim(claim.locks(), claim.secrets());
            case SwapEffect.RefundLeg(RefundRequest refund)
            when relays -> host.publisher(refund.terms().chain()).refund(List.of(refund));
            case SwapEffect.FindSecrets(LockTerms claimed) ->
                chains.get(claimed.chain())
                        .revealed(claimed)
                        .ifPresent(secrets -> apply(new SwapEvent.Revealed(secrets)));
            default -> {}
        }
    }
}
