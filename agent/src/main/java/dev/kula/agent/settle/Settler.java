package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatChecks;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatEvent;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatMachine;
import dev.kula.agent.seat.SeatRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.seat.Step;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.lock.Waiver;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.network.Network;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs every seat of one wallet. It owns no thread, socket or file, so the simulator drives it as the daemon does. Call
 * it from one thread at a time.
 */
public final class Settler {
    private static final Logger LOG = LoggerFactory.getLogger(Settler.class);

    private final Address owner;
    private final Network network;
    private final SeatStore store;
    private final Chains chains;
    private final Effects effects;
    private final InstantSource clock;
    private final RandomGenerator random;
    private final SeatMachine machine;
    private final SeatChecks checks;
    private final Readiness readiness;
    private final Map<SeatId, SeatState> live = new LinkedHashMap<>();
    private Instant stopLockingAt = Instant.MAX;

    /** Takes up the stored seats where they stood. The generator draws the secrets. */
    public Settler(
            Address owner,
            Network network,
            SeatStore store,
            Chains chains,
            Effects effects,
            InstantSource clock,
            RandomGenerator random,
            SeatRules rules) {
        this.owner = owner;
        this.network = network;
        this.store = store;
        this.chains = chains;
        this.effects = effects;
        this.clock = clock;
        this.random = random;
        this.machine = new SeatMachine(rules, network);
        this.checks = new SeatChecks(network, store, rules);
        this.readiness = new Readiness(network, chains, clock);
        store.liveSeats().forEach(seat -> live.put(seat.id(), seat));
    }

    public List<SeatState> liveSeats() {
        return List.copyOf(live.values());
    }

    /** Reads the chains and lets every live seat act on what they show. */
    public void poll() {
        observe(liveSeats());
    }

    /** Repeats each seat's last word, which the coordinator may have missed. */
    public void reconnected() {
        Instant now = observe(liveSeats());
        liveSeats().forEach(seat -> apply(seat, new SeatEvent.Reconnected(now)));
    }

    public void hear(ToAgent.AboutSwap message) {
        Bytes32 swap = message.swap();
        switch (message) {
            case ToAgent.Propose(Proposal proposal) -> consider(proposal);
            case ToAgent.Planned(Plan plan) -> tell(swap, seat -> judge(seat, plan));
            case ToAgent.AllLocked word -> tell(swap, seat -> Optional.of(new SeatEvent.AllLocked()));
            case ToAgent.Abort abort -> tell(swap, seat -> Optional.of(stop(seat, abort.plan())));
            case ToAgent.Secrets heard ->
                tell(swap, seat -> Optional.of(new SeatEvent.SecretsHeard(heard.secrets(), now(seat))));
            case ToAgent.Waivers heard ->
                tell(swap, seat -> Optional.of(new SeatEvent.WaiversHeard(validFor(seat, heard.waivers()), now(seat))));
        }
        observe(seatsIn(swap));
    }

    /** Gives up wherever that is still safe. Seats that have released carry on. */
    public void withdraw() {
        liveSeats().forEach(seat -> apply(seat, new SeatEvent.AbortAsked()));
    }

    private void consider(Proposal proposal) {
        // A seat whose refund has just become final must stop counting against its offer first.
        observe(liveSeats().stream()
                .filter(SeatState.Released.class::isInstance)
                .toList());
        for (int number : proposal.seatsOf(owner)) {
            SeatId id = new SeatId(proposal.id(), number);
            if (store.seat(id).isPresent()) {
                continue;
            }
            if (isReady(proposal, number) instanceof Verdict.Refused(String reason)) {
                LOG.warn("{}: declined: {}", id, reason);
                effects.run(id, new SeatEffect.SendDecline(reason));
                return;
            }
            commit(id, machine.accept(proposal, number, Secret.random(random)));
        }
    }

    private Optional<SeatEvent> judge(SeatState seat, Plan plan) {
        if (!(seat instanceof SeatState.Accepted accepted)) {
            return Optional.empty();
        }
        if (checks.plan(accepted, plan) instanceof Verdict.Refused(String reason)) {
            LOG.warn("{}: refused the plan: {}", seat.id(), reason);
            return Optional.of(new SeatEvent.PlanRefused(reason));
        }
        if (isReady(seat.proposal(), seat.seat()) instanceof Verdict.Refused(String reason)) {
            LOG.warn("{}: will not lock: {}", seat.id(), reason);
            return Optional.of(new SeatEvent.PlanOvertaken(plan));
        }
        return Optional.of(new SeatEvent.PlanPassed(plan));
    }

    private SeatEvent stop(SeatState seat, @Nullable Plan missed) {
        return missed != null
                        && seat instanceof SeatState.Accepted accepted
                        && checks.plan(accepted, missed).passed()
                ? new SeatEvent.PlanOvertaken(missed)
                : new SeatEvent.AbortAsked();
    }

    private Verdict isReady(Proposal proposal, int number) {
        SeatId id = new SeatId(proposal.id(), number);
        List<SeatState> others = live.entrySet().stream()
                .filter(seat -> !seat.getKey().equals(id))
                .map(Map.Entry::getValue)
                .toList();
        return checks.concerns(proposal, number)
                .and(() -> readiness.check(proposal, number, others, now -> checks.proposal(proposal, number, now)));
    }

    private List<Waiver> validFor(SeatState seat, List<Waiver> waivers) {
        Map<Bytes32, Waiver> byLock = new HashMap<>();
        waivers.forEach(waiver -> byLock.putIfAbsent(waiver.lock(), waiver));
        List<Terms> outgoing = seat instanceof SeatState.Planned planned ? planned.outgoing() : List.of();
        return outgoing.stream()
                .flatMap(lock -> Stream.ofNullable(byLock.get(lock.id()))
                        .filter(waiver -> waiver.isValidFor(lock, network.htlc(lock.chain()))))
                .toList();
    }

    /** Returns the time of the reading. The wall clock is asked last, so that slow nodes cannot stretch a margin. */
    private Instant observe(List<SeatState> seats) {
        Readings readings = chains.read(
                seats.stream().flatMap(seat -> locksOf(seat).stream()).toList());
        stopLockingAt = clock.instant().plus(network.grace().dividedBy(2));
        // Seats that may have to claim go first.
        for (SeatState before : seats.stream()
                .sorted(Comparator.comparing(seat -> !(seat instanceof SeatState.Released)))
                .toList()) {
            SeatState seat = before;
            if (seat instanceof SeatState.Released released
                    && released.allSecrets().isEmpty()) {
                Optional<List<Secret>> revealed = chains.revealed(released.locks(), readings);
                if (revealed.isPresent()) {
                    seat = apply(seat, new SeatEvent.SecretsHeard(revealed.get(), timeOf(readings)));
                }
            }
            apply(seat, new SeatEvent.Observed(readings, timeOf(readings)));
        }
        return timeOf(readings);
    }

    private Instant now(SeatState seat) {
        return timeOf(chains.read(locksOf(seat)));
    }

    private Instant timeOf(Readings readings) {
        return readings.latestTime(clock.instant());
    }

    private static List<Terms> locksOf(SeatState seat) {
        return seat instanceof SeatState.Planned planned ? planned.locks() : List.of();
    }

    private List<SeatState> seatsIn(Bytes32 swap) {
        return live.entrySet().stream()
                .filter(seat -> seat.getKey().swap().equals(swap))
                .map(Map.Entry::getValue)
                .toList();
    }

    private void tell(Bytes32 swap, Function<SeatState, Optional<SeatEvent>> eventFor) {
        seatsIn(swap).forEach(seat -> eventFor.apply(seat).ifPresent(event -> apply(seat, event)));
    }

    private SeatState apply(SeatState seat, SeatEvent event) {
        Step step = machine.step(seat, event);
        commit(seat.id(), step);
        return step.state();
    }

    /** Store, then act: after a crash the agent may repeat an act, but never forgets one. */
    private void commit(SeatId id, Step step) {
        SeatState before = live.get(id);
        SeatState after = step.state();
        if (!after.equals(before)) {
            store.save(after);
            if (after instanceof SeatState.Closed) {
                live.remove(id);
            } else {
                live.put(id, after);
            }
            if (before == null || before.getClass() != after.getClass()) {
                LOG.info("{}: {}", id, Stakes.progress(after));
            }
        }
        for (SeatEffect effect : step.effects()) {
            // Locks that do not fit in this reading's time wait for the next, so that they never hold up a claim.
            if (!(effect instanceof SeatEffect.Lock) || !clock.instant().isAfter(stopLockingAt)) {
                effects.run(id, effect);
            }
        }
        if (after instanceof SeatState.Closed && before instanceof SeatState.Planned planned) {
            warnOfFailedPayouts(planned, after.drawsOnOffers() ? planned.incoming() : planned.outgoing());
        }
    }

    private void warnOfFailedPayouts(SeatState seat, List<Terms> due) {
        try {
            due.stream()
                    .filter(lock -> chains.get(lock.chain()).isOwed(lock.id()))
                    .forEach(lock -> LOG.warn(
                            "{}: the payout of lock {} failed and is still owed; kula rescue withdraws it",
                            seat.id(),
                            lock.id()));
        } catch (ChainException e) {
            LOG.warn("{}: cannot tell whether its payouts arrived; kula inspect shows them", seat.id());
        }
    }
}
