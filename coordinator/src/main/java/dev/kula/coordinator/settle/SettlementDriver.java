package dev.kula.coordinator.settle;

import dev.kula.chain.JointLockTrial;
import dev.kula.chain.LockEvent;
import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.store.OfferGasTable;
import dev.kula.coordinator.store.StorageException;
import dev.kula.coordinator.store.SwapTable;
import dev.kula.coordinator.swap.AbortCause;
import dev.kula.coordinator.swap.AcceptingState;
import dev.kula.coordinator.swap.EndedState;
import dev.kula.coordinator.swap.LockingState;
import dev.kula.coordinator.swap.OfferGasUsage;
import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.coordinator.swap.SwapEvent;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.coordinator.swap.SwapStateMachine;
import dev.kula.coordinator.swap.SwapTransition;
import dev.kula.coordinator.swap.WatchingLateLocksState;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import dev.kula.protocol.swap.Seat;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drives every live swap, one event at a time. It waits for the database, and never for a chain or an agent. */
public final class SettlementDriver {
    private static final Logger LOG = LoggerFactory.getLogger(SettlementDriver.class);

    private static final Duration STALL = Duration.ofSeconds(3);
    private static final int SWAPS_CHECKED_FOR_PAYOUTS = 100;

    private final SwapStateMachine machine;
    private final SwapTable table;
    private final OfferGasTable offerGas;
    private final OfferBook book;
    private final SwapEffectRunner effects;
    private final InstantSource clock;
    private final Map<Bytes32, LiveSwap> live = new LinkedHashMap<>();
    private final List<Runnable> whenBusy = new ArrayList<>();
    private Instant attendedAt;

    /** Resumes the swaps that were live when the last primary stopped. */
    public SettlementDriver(
            SwapStateMachine machine,
            SwapTable table,
            OfferGasTable offerGas,
            OfferBook book,
            SwapEffectRunner effects,
            InstantSource clock) {
        this.machine = machine;
        this.table = table;
        this.offerGas = offerGas;
        this.book = book;
        this.effects = effects;
        this.clock = clock;
        offerGas.countOlderSwaps();
        table.live().stream().map(LiveSwap::new).forEach(swap -> live.put(swap.id(), swap));
        attendedAt = clock.instant();
        excuseEveryone();
        resumePayouts();
    }

    /** Registers a quick action to run whenever a swap is proposed while none is under way. */
    public synchronized void whenBusy(Runnable action) {
        whenBusy.add(action);
    }

    public synchronized Bytes32 propose(Proposal proposal) {
        attend();
        SwapTransition step = machine.propose(proposal, clock.instant());
        var swap = new LiveSwap(step.state());
        table.save(swap.id(), step.state(), clock.instant());
        if (!isBusy()) {
            whenBusy.forEach(Runnable::run);
        }
        live.put(swap.id(), swap);
        LOG.debug("swap {}: proposed to {} seats", swap.id(), proposal.seats().size());
        effects.run(swap.id(), step.effects());
        return swap.id();
    }

    public synchronized void hear(Address owner, MessageToCoordinator.FromSeat message) {
        var heard = new SwapEvent.MessageReceived(owner, message, clock.instant());
        LiveSwap swap = live.get(message.swap());
        if (swap != null) {
            try {
                hear(swap, heard);
            } catch (StorageException e) {
                // The coordinator has lost the seat's message. Treating that as a stall keeps the seat from being
                // blamed.
                attendedAt = Instant.EPOCH;
                throw e;
            }
            return;
        }
        table.find(message.swap())
                .ifPresentOrElse(
                        ended -> effects.run(
                                message.swap(), machine.step(ended, heard).effects()),
                        () -> SwapStateMachine.answerWhenOff(message, "the coordinator knows no such swap")
                                .ifPresent(abort ->
                                        effects.run(message.swap(), List.of(new SwapEffect.Send(owner, abort)))));
    }

    private void hear(LiveSwap swap, SwapEvent.MessageReceived heard) {
        if (swap.state() instanceof AcceptingState accepting
                && heard.message() instanceof MessageToCoordinator.Accept(ProposalAcceptance acceptance)) {
            // An agent refuses a plan that repeats a hash of its own, and would then be named for backing out.
            if (!accepting.proposal().isInner(acceptance.seat()) && table.hasPlanWith(acceptance.hash())) {
                var problem = new MessageToAgent.Problem("swap " + swap.id() + ": the hash was used in another swap");
                effects.run(swap.id(), List.of(new SwapEffect.Send(heard.owner(), problem)));
                return;
            }
            if (accepting.awaited().equals(List.of(acceptance.seat()))) {
                declineForClosedOffer(swap, heard.now());
            }
        }
        apply(swap, heard);
    }

    /**
     * An owner may cancel an offer just after its agent accepted. The agent would refuse the plan, after the others had
     * begun to lock, so the swap stops here, where that costs nobody anything.
     */
    private void declineForClosedOffer(LiveSwap swap, Instant now) {
        List<Seat> seats = swap.state().proposal().seats();
        IntStream.range(0, seats.size())
                .filter(seat -> hasClosedOffer(seats.get(seat), now))
                .findFirst()
                .ifPresent(seat -> apply(
                        swap,
                        new SwapEvent.MessageReceived(
                                seats.get(seat).owner(),
                                new MessageToCoordinator.Decline(swap.id(), seat, "its offer has closed"),
                                now)));
    }

    private boolean hasClosedOffer(Seat seat, Instant now) {
        return seat.offers().stream().anyMatch(offer -> !book.isOpen(offer, now));
    }

    /** Sends again whatever an owner needs for its live swaps. */
    public synchronized void greet(Address owner) {
        List.copyOf(live.values()).forEach(swap -> apply(swap, new SwapEvent.OwnerConnected(owner)));
    }

    public synchronized void observe(LockReadings readings) {
        live.values().stream().filter(swap -> swap.see(readings)).toList().forEach(this::observe);
    }

    public synchronized void reveal(Bytes32 id, List<Secret> secrets) {
        LiveSwap swap = live.get(id);
        if (swap != null) {
            apply(swap, new SwapEvent.Revealed(secrets));
        }
    }

    synchronized void tried(JointLock lock, JointLockTrial trial) {
        LiveSwap swap = live.get(lock.swap());
        if (swap != null) {
            if (trial instanceof JointLockTrial.Reverted reverted) {
                LOG.debug("swap {}: {} would revert: {}", swap.id(), lock, reverted.cause());
            }
            apply(swap, new SwapEvent.LockTried(lock.id(), trial, clock.instant()));
        }
    }

    synchronized boolean isLocking(Bytes32 id) {
        LiveSwap swap = live.get(id);
        return swap != null && swap.state() instanceof LockingState;
    }

    /** Tells a live swap if the log of one of its locks names another swap. */
    public synchronized void checkLabel(LockEvent.Locked made) {
        LiveSwap named = live.get(made.swap());
        if (named == null || !named.legs().contains(made.terms())) {
            live.values().stream()
                    .filter(swap -> swap.legs().contains(made.terms()))
                    .toList()
                    .forEach(swap -> apply(swap, new SwapEvent.Mislabelled(made.terms(), clock.instant())));
        }
    }

    /** The last primary may have stopped between the end of a swap and the payouts that its joint locks still owed. */
    private void resumePayouts() {
        if (effects.relayers().isEmpty()
                || machine.network().chains().stream().allMatch(chain -> chain.joint() == null)) {
            return;
        }
        for (SwapState swap : table.lastEnded(SWAPS_CHECKED_FOR_PAYOUTS)) {
            if (swap instanceof EndedState ended && ended.proposal().joint() != null) {
                effects.run(ended.proposal().id(), ended.payoutsToCheck());
            }
        }
    }

    /** Applies timeouts, and requests again any claims and refunds that are still due. */
    public synchronized void tick() {
        attend();
        live.values().stream().filter(SettlementDriver::isUnderWay).toList().forEach(this::observe);
    }

    public synchronized List<Bytes32> locksOn(ChainId chain) {
        return live.values().stream().flatMap(swap -> swap.locksOn(chain)).toList();
    }

    /** Whether any swap waits for something, as opposed to being watched for a late lock. */
    public synchronized boolean isBusy() {
        return live.values().stream().anyMatch(SettlementDriver::isUnderWay);
    }

    public synchronized List<Proposal> liveProposals() {
        return live.values().stream().map(swap -> swap.state().proposal()).toList();
    }

    /** The swaps that can still hold funds up. Those that are only watched for a late lock cannot. */
    public synchronized List<Proposal> proposalsUnderWay() {
        return live.values().stream()
                .filter(SettlementDriver::isUnderWay)
                .map(swap -> swap.state().proposal())
                .toList();
    }

    /** The gas used by live and ended swaps. No swap can end between the two reads, so each counts exactly once. */
    public synchronized OfferGasUsage gasUsage() {
        return new OfferGasUsage(live.values().stream().map(LiveSwap::state).toList(), offerGas.ofOpenOffers());
    }

    public synchronized SwapReservations reservations() {
        return SwapReservations.of(live.values());
    }

    private static boolean isUnderWay(LiveSwap swap) {
        return !(swap.state() instanceof WatchingLateLocksState);
    }

    private void observe(LiveSwap swap) {
        Instant now = attend();
        excuse(swap, seat -> effects.agents().isCutOff(seat.owner()));
        if (swap.state() instanceof AcceptingState accepting
                && !accepting.window().isOpen(now)) {
            excuse(swap, seat -> hasClosedOffer(seat, now));
        }
        apply(swap, new SwapEvent.Observed(swap.readings(), now));
    }

    /**
     * Returns the time, and excuses every seat if there was a long gap since the last call. Such a gap means a stall, a
     * failing database or a clock jump, which is no seat's fault.
     */
    private Instant attend() {
        Instant now = clock.instant();
        if (now.isAfter(attendedAt.plus(STALL))) {
            excuseEveryone();
        }
        attendedAt = now;
        return now;
    }

    private void excuseEveryone() {
        List.copyOf(live.values()).forEach(swap -> excuse(swap, seat -> true));
    }

    private void excuse(LiveSwap swap, Predicate<Seat> chosen) {
        List<Seat> seats = swap.state().proposal().seats();
        List<Integer> numbers = IntStream.range(0, seats.size())
                .filter(seat -> chosen.test(seats.get(seat)))
                .boxed()
                .toList();
        if (!numbers.isEmpty()) {
            apply(swap, new SwapEvent.Excused(numbers));
        }
    }

    private void apply(LiveSwap swap, SwapEvent event) {
        SwapState before = swap.state();
        SwapTransition step = machine.step(before, event);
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
        if (next instanceof EndedState ended) {
            book.fill(SwapReservations.fillsOf(ended.proposal(), ended.paid()), () -> save(swap, ended));
            live.remove(swap.id());
        } else {
            save(swap, next);
        }
        swap.moveTo(next);
    }

    private void save(LiveSwap swap, SwapState next) {
        effects.suspensions().banNewNoShows(swap.state(), next, () -> table.save(swap.id(), next, clock.instant()));
    }

    private static void log(LiveSwap swap) {
        AbortCause cause = swap.state().cause();
        if (cause != null) {
            LOG.info("swap {}: {}; {}", swap.id(), swap.state().label(), cause.reason());
        } else if (swap.state() instanceof EndedState ended) {
            LOG.info("swap {}: {}", swap.id(), ended.outcome());
        } else {
            LOG.debug("swap {}: {}", swap.id(), swap.state().label());
        }
    }
}
