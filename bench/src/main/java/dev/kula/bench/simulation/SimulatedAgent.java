package dev.kula.bench.simulation;

import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.agent.rescue.RestoredJournalRecovery;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.agent.settle.SeatStore;
import dev.kula.agent.settle.SettlementDriver;
import dev.kula.agent.settle.WalletEffectRunner;
import dev.kula.chain.Chains;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.network.NetworkConfig;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The real {@link SettlementDriver} on a simulated host, and the real rescuer once the agent is gone for good. */
final class SimulatedAgent {
    private static final int LONGEST_STOP = 15;

    final SimulatedHost host;
    final SwapScenario scenario;

    private final Signer signer;
    private final SimulatedWorld world;
    private final Predicate<SeatEffect> withholds;
    private Program program = Program.AGENT;
    private @Nullable SettlementDriver settler;
    private Runnable poll = () -> {};
    private boolean hasReleased;
    private boolean hasSigned;
    private long stopBy = Long.MAX_VALUE;

    /** What the owner runs on the host. */
    enum Program {
        AGENT,
        RESCUE,
        RESCUE_WITH_NO_JOURNAL,
        NOTHING
    }

    /** A dishonest party's agent is a real one that withholds some of its effects. */
    SimulatedAgent(Signer signer, SwapScenario scenario, SimulatedWorld world, Predicate<SeatEffect> withholds) {
        this.signer = signer;
        this.scenario = scenario;
        this.world = world;
        this.withholds = withholds;
        this.host = new SimulatedHost(signer, scenario, world);
    }

    void tick() {
        if (program != Program.NOTHING && host.boots(program == Program.AGENT)) {
            host.run(this::start);
            reconnect();
        }
        host.run(poll);
        SettlementDriver running = settler;
        if (stopBy != Long.MAX_VALUE && (running == null || !running.isClaiming() || world.second() >= stopBy)) {
            stopBy = Long.MAX_VALUE;
            replaceWith(Program.RESCUE);
        }
    }

    /** Simulates Ctrl-C. The owner then runs {@code rescue --wait}, as the agent advises. */
    void stop() {
        world.tell(() -> host.owner.brief() + " is told to stop");
        stopBy = world.second() + LONGEST_STOP;
        withSettler(SettlementDriver::withdraw);
    }

    /** Kills the process, and starts another program a second later. */
    void replaceWith(Program next) {
        world.tell(() -> host.owner.brief() + " is killed, and then runs " + next);
        program = next;
        settler = null;
        host.kill(1);
    }

    boolean runsAgent() {
        return program == Program.AGENT && stopBy == Long.MAX_VALUE;
    }

    void reconnect() {
        if (host.isRunning() && program == Program.AGENT) {
            world.greet(host.owner);
            withSettler(SettlementDriver::reconnected);
        }
    }

    void hear(MessageToAgent.AboutSwap message) {
        if (runsAgent() || !(message instanceof MessageToAgent.Propose)) {
            withSettler(running -> running.hear(message));
        }
    }

    /** Whether it has ever let a secret out. From then on it must not stay down for long. */
    boolean hasReleased() {
        return hasReleased || seats().anyMatch(SeatState.Released.class::isInstance);
    }

    /**
     * Whether it is a leader that has released. Its journal is then its only source of the secrets that others may use
     * to claim.
     */
    boolean leadsAndHasReleased() {
        return seats().anyMatch(seat -> seat instanceof SeatState.Released && seat.isLeader());
    }

    /** Whether it has signed, and has no seat that needs it to stay online. */
    boolean hasSignedAsAnInnerSeat() {
        return hasSigned && seats().allMatch(SeatState::isInner);
    }

    boolean isDone() {
        return program != Program.AGENT
                || (host.isRunning() && seats().allMatch(SeatState.Closed.class::isInstance) && host.queuesAreIdle());
    }

    private Stream<SeatState> seats() {
        return host.disk.seatStates().values().stream();
    }

    private void withSettler(Consumer<SettlementDriver> work) {
        SettlementDriver running = settler;
        if (running != null) {
            host.run(() -> work.accept(running));
        }
    }

    private void start() {
        if (program == Program.AGENT) {
            startAgent();
            return;
        }
        JournaledLocksAndSecrets journal =
                program == Program.RESCUE && world.variant.has(BuildVariant.Safeguard.RESCUE_READS_THE_JOURNAL)
                        ? JournaledLocksAndSecrets.of(host.disk.seats().liveSeats())
                        : JournaledLocksAndSecrets.NONE;
        poll = host.rescuerFor(host.owner, journal)::runOnce;
    }

    private void startAgent() {
        NetworkConfig network = scenario.network();
        SeatStore store = host.disk.seats();
        var wallet = new WalletEffectRunner(
                signer, network, host::publisher, message -> world.toCoordinator(host.owner, message));
        SeatEffectRunner effects = (seat, effect) -> {
            hasReleased |= effect instanceof SeatEffect.SendSecret;
            host.mayCrash();
            hasSigned |= effect instanceof SeatEffect.SendSignature;
            if (!withholds.test(effect)) {
                wallet.run(seat, effect);
            }
        };
        var started = new SettlementDriver(
                signer,
                network,
                store,
                new Chains(host.nodes),
                host::publisher,
                effects,
                host.clock,
                world.random.generator(),
                world.variant.seatRules());
        var recovery = new RestoredJournalRecovery(
                host.owner, network, store, new Chains(host.nodes), host.publishers(), host.clock);
        settler = started;
        poll = () -> {
            started.poll();
            started.mayHaveUnknownSwaps(
                    world.variant.has(BuildVariant.Safeguard.SEARCH_AFTER_RESTORE) && recovery.poll());
        };
    }
}
