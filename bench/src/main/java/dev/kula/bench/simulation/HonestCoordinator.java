package dev.kula.bench.simulation;

import dev.kula.chain.Chains;
import dev.kula.chain.JointLockTrial;
import dev.kula.coordinator.swap.LockingState;
import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.coordinator.swap.SwapEvent;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.coordinator.swap.SwapStateMachine;
import dev.kula.coordinator.swap.SwapTransition;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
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
    private final SwapStateMachine swaps;
    private @Nullable SwapState stored;

    HonestCoordinator(SimulatedWorld world, SwapScenario scenario) {
        this.world = world;
        this.scenario = scenario;
        this.host = new SimulatedHost(SwapScenario.RELAYER, scenario, world);
        this.relays = world.random.chance(0.8);
        this.swaps = new SwapStateMachine(scenario.network(), SwapScenario.WINDOWS);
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

    private void makeLock(SignedJointLock signed) {
        ChainId chain = signed.lock().chain();
        JointLockTrial trial = chains.get(chain).tryLock(signed);
        apply(new SwapEvent.LockTried(signed.lock().id(), trial, host.clock.instant()));
        if (relays && stored instanceof LockingState && trial instanceof JointLockTrial.Passed(long gas)) {
            host.publisher(chain).lock(signed, gas);
        }
    }

    private static List<RefundRequest> forEveryLeg(RefundRequest refund) {
        return refund.terms().joint().map(JointLock::legs).orElse(List.of(refund.terms())).stream()
                .map(leg -> new RefundRequest(leg, refund.waivers()))
                .toList();
    }

    private void run(SwapEffect effect) {
        switch (effect) {
            case SwapEffect.Send send -> world.toAgent(send.owner(), send.message());
            case SwapEffect.ClaimLegs claim
            when relays -> host.publisher(claim.chain()).claim(claim.locks(), claim.secrets());
            case SwapEffect.RefundLeg(RefundRequest refund)
            when relays -> host.publisher(refund.terms().chain()).refund(forEveryLeg(refund));
            case SwapEffect.MakeLock(SignedJointLock lock) -> makeLock(lock);
            case SwapEffect.PayIfOwed(LockTerms leg, Address owner)
            when relays && chains.get(leg.chain()).isOwed(leg) ->
                host.publisher(leg.chain()).withdraw(leg, owner);
            case SwapEffect.FindSecrets(LockTerms claimed) ->
                chains.get(claimed.chain())
                        .revealed(claimed)
                        .ifPresent(secrets -> apply(new SwapEvent.Revealed(secrets)));
            default -> {}
        }
    }
}
