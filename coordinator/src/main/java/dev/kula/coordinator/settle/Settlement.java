package dev.kula.coordinator.settle;

import dev.kula.coordinator.book.Book;
import dev.kula.coordinator.store.SwapTable;
import dev.kula.coordinator.swap.Cause;
import dev.kula.coordinator.swap.Effect;
import dev.kula.coordinator.swap.Ended;
import dev.kula.coordinator.swap.Step;
import dev.kula.coordinator.swap.SwapEvent;
import dev.kula.coordinator.swap.SwapMachine;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.coordinator.swap.Watching;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Proposal;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drives every live swap, one event at a time. It waits for the database, and never for a chain or an agent. */
public final class Settlement {
    private static final Logger LOG = LoggerFactory.getLogger(Settlement.class);

    private final SwapMachine machine;
    private final SwapTable table;
    private final Book book;
    private final Effects effects;
    private final InstantSource clock;
    private final Map<Bytes32, LiveSwap> live = new LinkedHashMap<>();
    private final List<Runnable> whenBusy = new ArrayList<>();

    /** Resumes the swaps that were live when the coordinator last stopped. */
    public Settlement(SwapMachine machine, SwapTable table, Book book, Effects effects, InstantSource clock) {
        this.machine = machine;
        this.table = table;
        this.book = book;
        this.effects = effects;
        this.clock = clock;
        table.live().stream().map(LiveSwap::new).forEach(swap -> live.put(swap.id(), swap));
    }

    /** Runs a quick action whenever a proposal ends a quiet spell. */
    public synchronized void whenBusy(Runnable action) {
        whenBusy.add(action);
    }

    public synchronized Bytes32 propose(Proposal proposal) {
        Step step = machine.propose(proposal, clock.instant());
        var swap = new LiveSwap(step.state());
        table.save(swap.id(), step.state());
        if (!isBusy()) {
            whenBusy.forEach(Runnable::run);
        }
        live.put(swap.id(), swap);
        LOG.debug("swap {}: proposed to {} seats", swap.id(), proposal.seats().size());
        effects.run(swap.id(), step.effects());
        return swap.id();
    }

    public synchronized void hear(Address owner, ToCoordinator.FromSeat message) {
        var heard = new SwapEvent.Heard(owner, message, clock.instant());
        LiveSwap swap = live.get(message.swap());
        if (swap != null) {
            apply(swap, heard);
            return;
        }
        table.find(message.swap())
                .ifPresentOrElse(
                        ended -> effects.run(
                                message.swap(), machine.step(ended, heard).effects()),
                        () -> SwapMachine.answerWhenOff(message, "the coordinator knows no such swap")
                                .ifPresent(
                                        abort -> effects.run(message.swap(), List.of(new Effect.Send(owner, abort)))));
    }

    /** Sends again whatever an owner needs for its live swaps. */
    public synchronized void greet(Address owner) {
        List.copyOf(live.values()).forEach(swap -> apply(swap, new SwapEvent.Greeted(owner)));
    }

    public synchronized void observe(Readings readings) {
        live.values().stream().filter(swap -> swap.see(readings)).toList().forEach(this::observe);
    }

    public synchronized void reveal(Bytes32 id, List<Secret> secrets) {
        LiveSwap swap = live.get(id);
        if (swap != null) {
            apply(swap, new SwapEvent.Revealed(secrets));
        }
    }

    /** Lets windows run out, and asks again for claims and refunds that are still due. */
    public synchronized void tick() {
        live.values().stream().filter(Settlement::isUnderWay).toList().forEach(this::observe);
    }

    public synchronized List<Bytes32> locksOn(ChainId chain) {
        return live.values().stream().flatMap(swap -> swap.locksOn(chain)).toList();
    }

    /** Whether any swap waits for something, as opposed to being watched for a late lock. */
    public synchronized boolean isBusy() {
        return live.values().stream().anyMatch(Settlement::isUnderWay);
    }

    public synchronized List<Proposal> liveProposals() {
        return live.values().stream().map(swap -> swap.state().proposal()).toList();
    }

    public synchronized Reservations reservations() {
        return Reservations.of(live.values());
    }

    private static boolean isUnderWay(LiveSwap swap) {
        return !(swap.state() instanceof Watching);
    }

    private void observe(LiveSwap swap) {
        apply(swap, new SwapEvent.Observed(swap.readings(), clock.instant()));
    }

    private void apply(LiveSwap swap, SwapEvent event) {
        SwapState before = swap.state();
        Step step = machine.step(before, event);
        if (!step.state().equals(before)) {
            store(swap, step.state());
        }
        effects.run(swap.id(), step.effects());
        if (!step.state().label().equals(before.label())) {
            log(swap);
            observe(swap);
        }
    }

    private void store(LiveSwap swap, SwapState next) {
        if (next instanceof Ended ended) {
            book.fill(Reservations.fillsOf(ended.proposal(), ended.paid()), () -> table.save(swap.id(), ended));
            live.remove(swap.id());
        } else {
            table.save(swap.id(), next);
        }
        swap.moveTo(next);
    }

    private static void log(LiveSwap swap) {
        Cause cause = swap.state().cause();
        if (cause != null) {
            LOG.info("swap {}: {}; {}", swap.id(), swap.state().label(), cause.reason());
        } else if (swap.state() instanceof Ended ended) {
            LOG.info("swap {}: {}", swap.id(), ended.outcome());
        } else {
            LOG.debug("swap {}: {}", swap.id(), swap.state().label());
        }
    }
}
