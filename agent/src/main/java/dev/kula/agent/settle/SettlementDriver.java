package dev.kula.agent.settle;

import dev.kula.agent.seat.HeldWaivers;
import dev.kula.agent.seat.ProposalChecks;
import dev.kula.agent.seat.ReleasePreconditions;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatEvent;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatSafetyRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.seat.SeatStateMachine;
import dev.kula.agent.seat.SeatTransition;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs every seat of one wallet. It owns no thread, socket or file, so the simulator drives it as the daemon does. Call
 * it from one thread at a time.
 */
public final class SettlementDriver {
    private static final Logger LOG = LoggerFactory.getLogger(SettlementDriver.class);

    private final Address owner;
    private final NetworkConfig network;
    private final SeatStore store;
    private final Chains chains;
    private final Function<ChainId, TransactionPublisher> publishers;
    private final SeatEffectRunner effects;
    private final InstantSource clock;
    private final RandomGenerator random;
    private final SeatSafetyRules rules;
    private final SeatStateMachine machine;
    private final ProposalChecks checks;
    private final LiveSeatCommitments commitments;
    private final SeatAdmission admission;
    private final ReleasePreconditionReader preconditionReader;
    private final OwedPayoutWithdrawer owedPayouts;
    private final JointLockSigner jointSigner;
    private final JointLockSender jointSender;
    private final RateLimitedWarnings refusals;
    private final Map<SeatId, SeatState> live = new LinkedHashMap<>();
    private final Set<SeatId> readFromDisk = new HashSet<>();
    private boolean isStopping;

    /** When claims next need a turn. After this time, other work waits for the next reading of the chains. */
    private Instant claimsDueAt = Instant.MAX;

    /** Resumes the stored seats. {@code random} generates the secrets. */
    public SettlementDriver(
            Signer signer,
            NetworkConfig network,
            SeatStore store,
            Chains chains,
            Function<ChainId, TransactionPublisher> publishers,
            SeatEffectRunner effects,
            InstantSource clock,
            RandomGenerator random,
            SeatSafetyRules rules) {
        this.owner = signer.address();
        this.network = network;
        this.store = store;
        this.chains = chains;
        this.publishers = publishers;
        this.effects = effects;
        this.clock = clock;
        this.random = random;
        this.rules = rules;
        this.machine = new SeatStateMachine(rules, network, clock.instant());
        this.checks = new ProposalChecks(network, store, rules);
        this.commitments = new LiveSeatCommitments(publishers, store.signatures(), rules);
        this.admission = new SeatAdmission(
                store,
                checks,
                new WalletReadinessChecks(signer, network, chains, commitments, clock),
                commitments,
                Collections.unmodifiableMap(live));
        this.preconditionReader = new ReleasePreconditionReader(chains, commitments);
        this.owedPayouts = new OwedPayoutWithdrawer(chains, effects, clock, network);
        this.jointSigner = new JointLockSigner(signer, store, chains, effects, commitments, clock, network.grace());
        this.jointSender =
                new JointLockSender(owner, store.signatures(), chains, publishers, effects, clock, network.grace());
        this.refusals = new RateLimitedWarnings(clock);
        store.liveSeats().forEach(seat -> live.put(seat.id(), seat));
        readFromDisk.addAll(live.keySet());
        warnOfMissingContracts();
        if (store.isRestoredCopy()) {
            admission.mayHaveUnknownSwaps(true);
            liveSeats().forEach(seat -> apply(seat, new SeatEvent.Restored()));
        }
    }

    private void warnOfMissingContracts() {
        locksOf(liveSeats()).stream()
                .flatMap(leg -> leg.joint().stream())
                .distinct()
                .filter(lock -> !network.jointContract(lock.chain()).equals(Optional.of(lock.contract())))
                .forEach(lock -> LOG.error(
                        "cannot finish swap {}: put the joint contract {} back in the network file's entry for {}",
                        lock.swap(),
                        lock.contract(),
                        lock.chain()));
    }

    public List<SeatState> liveSeats() {
        return List.copyOf(live.values());
    }

    /** Reads the chains, lets every live seat act on what they show, and tends the transactions. */
    public void poll() {
        observe(liveSeats());
        tendTransactions();
    }

    /** Resends each seat's last message, which the coordinator may have missed. */
    public void reconnected() {
        jointSigner.reconnected();
        Instant now = observe(liveSeats());
        liveSeats().forEach(seat -> apply(seat, new SeatEvent.Reconnected(now)));
    }

    public void hear(MessageToAgent.AboutSwap message) {
        Bytes32 swap = message.swap();
        switch (message) {
            case MessageToAgent.Propose(Proposal proposal) -> consider(proposal);
            case MessageToAgent.Planned(Plan plan) -> tell(swap, seat -> admission.judge(seat, plan));
            case MessageToAgent.Signatures heard ->
                seatsIn(swap).forEach(seat -> {
                    if (seat instanceof SeatState.Planned planned) {
                        jointSender.hear(planned, heard.signatures());
                    }
                });
            case MessageToAgent.AllLocked word -> tell(swap, seat -> Optional.of(new SeatEvent.AllLocked()));
            case MessageToAgent.Abort abort -> tell(swap, seat -> Optional.of(admission.stop(seat, abort.plan())));
            case MessageToAgent.Secrets heard ->
                tell(swap, seat -> Optional.of(new SeatEvent.SecretsHeard(heard.secrets(), now(seat))));
            case MessageToAgent.Waivers heard ->
                tell(swap, seat -> Optional.of(new SeatEvent.WaiversHeard(validFor(seat, heard.waivers()), now(seat))));
        }
        observe(seatsIn(swap));
    }

    /**
     * Gives up every seat for which that is still safe. Seats that have released carry on, and claim without waiting
     * for the relayer. An inner seat that has signed needs no agent, so its swap goes on.
     */
    public void withdraw() {
        isStopping = true;
        for (SeatState seat : liveSeats()) {
            if (seat instanceof SeatState.Joined inner && !inner.calledOff()) {
                if (inner.outgoing().stream().allMatch(jointSigner::hasSent)) {
                    continue;
                }
                effects.run(seat.id(), new SeatEffect.SendDecline("the agent stopped before it signed"));
            }
            apply(seat, new SeatEvent.AbortAsked());
        }
        poll();
    }

    /**
     * While a restored journal may be missing swaps, the wallet accepts no new one, since no gas is reserved for the
     * missing ones.
     */
    public void mayHaveUnknownSwaps(boolean may) {
        admission.mayHaveUnknownSwaps(may);
    }

    /** Whether some seat holds every secret, and so needs only time to see its claim through. */
    public boolean isClaiming() {
        return rules.claimsBeforeStopping()
                && live.values().stream()
                        .anyMatch(seat -> seat instanceof SeatState.Exposed exposed
                                && exposed.allSecrets().isPresent());
    }

    private void consider(Proposal proposal) {
        // A seat whose refund has just landed must stop counting against its offer first.
        observe(liveSeats().stream()
                .filter(seat -> seat instanceof SeatState.Planned && !(seat instanceof SeatState.Locking))
                .toList());
        for (int number : proposal.seatsOf(owner)) {
            claimIfDue();
            SeatId id = new SeatId(proposal.id(), number);
            if (store.hasSeat(id)) {
                continue;
            }
            if (admission.isReady(proposal, number) instanceof Verdict.Refused(String reason)) {
                refusals.warn(id + ": declined: " + reason);
                effects.run(id, new SeatEffect.SendDecline(reason));
                return;
            }
            commit(id, machine.accept(proposal, number, Secret.random(random)));
        }
    }

    /** One message can trigger slow checks for many seats, so claims get a turn between them. */
    private void claimIfDue() {
        if (clock.instant().isAfter(claimsDueAt)) {
            observe(liveSeats().stream()
                    .filter(SeatState.Exposed.class::isInstance)
                    .toList());
            tendTransactions();
        }
    }

    private void tendTransactions() {
        for (ChainConfig chain : network.chains()) {
            try {
                publishers.apply(chain.id()).tend();
            } catch (ChainException e) {
                LOG.debug("cannot tend the transactions on {}: {}", chain.id(), e.getMessage());
            }
        }
    }

    private List<RefundWaiver> validFor(SeatState seat, List<RefundWaiver> waivers) {
        return seat instanceof SeatState.Planned planned
                ? HeldWaivers.validAmong(waivers, planned.outgoing(), network)
                : List.of();
    }

    /**
     * Reads the seats' locks, steps each seat, and returns the time of the reading. The wall clock is read last, so
     * that a slow node cannot make a deadline look further away.
     */
    private Instant observe(List<SeatState> seats) {
        LockReadings readings = chains.read(locksOf(seats));
        claimsDueAt = clock.instant().plus(network.grace().dividedBy(2));
        List<LockTerms> liveLocks = locksOf(liveSeats());
        commitments.update(readings, liveLocks);
        Set<Bytes32> liveIds = liveLocks.stream().map(LockTerms::id).collect(Collectors.toSet());
        jointSigner.keepOnly(liveIds);
        jointSender.keepOnly(liveIds);
        reserveForClaims();
        // Seats that may have to claim go first, the nearest deadline first.
        seats.stream()
                .sorted(Comparator.comparing((SeatState seat) -> !(seat instanceof SeatState.Exposed))
                        .thenComparing(
                                seat -> seat.proposal().seats().get(seat.seat()).deadline()))
                .forEach(seat -> observe(seat, readings));
        owedPayouts.check(timeOf(readings), claimsDueAt);
        return timeOf(readings);
    }

    private void observe(SeatState before, LockReadings readings) {
        SeatState seat = withPublishedSecrets(before, readings);
        if (isStopping) {
            seat = apply(seat, new SeatEvent.Stopping());
        }
        ReleasePreconditions facts = seat instanceof SeatState.Locking locking
                        && machine.needsReleaseFacts(locking, readings)
                        && !clock.instant().isAfter(claimsDueAt)
                ? preconditionReader.check(locking, readings, live.values())
                : ReleasePreconditions.UNKNOWN;
        apply(seat, new SeatEvent.Observed(readings, facts, timeOf(readings)));
    }

    /**
     * Looks for secrets that a claim has published. A seat that is still locking looks too, since a claim would show
     * that its journal is out of date.
     */
    private SeatState withPublishedSecrets(SeatState seat, LockReadings readings) {
        boolean lacksSecrets = seat instanceof SeatState.Locking
                || (seat instanceof SeatState.Exposed exposed
                        && exposed.allSecrets().isEmpty());
        return !lacksSecrets
                ? seat
                : chains.revealed(locksOf(List.of(seat)), readings)
                        .map(secrets -> apply(seat, new SeatEvent.SecretsHeard(secrets, timeOf(readings))))
                        .orElse(seat);
    }

    private void reserveForClaims() {
        for (ChainConfig chain : network.chains()) {
            publishers.apply(chain.id()).reserveForClaims(commitments.legsToClaim(chain.id(), live.values()));
        }
    }

    private Instant now(SeatState seat) {
        return timeOf(chains.read(locksOf(List.of(seat))));
    }

    private Instant timeOf(LockReadings readings) {
        return readings.latestTime(clock.instant());
    }

    private static List<LockTerms> locksOf(List<SeatState> seats) {
        return seats.stream()
                .flatMap(seat -> seat instanceof SeatState.Planned planned ? planned.locks().stream() : Stream.empty())
                .toList();
    }

    private List<SeatState> seatsIn(Bytes32 swap) {
        return live.entrySet().stream()
                .filter(seat -> seat.getKey().swap().equals(swap))
                .map(Map.Entry::getValue)
                .toList();
    }

    private void tell(Bytes32 swap, Function<SeatState, Optional<SeatEvent>> eventFor) {
        for (SeatState listed : seatsIn(swap)) {
            claimIfDue();
            // The call above may have advanced or closed this seat.
            SeatState seat = live.get(listed.id());
            if (seat != null) {
                eventFor.apply(seat).ifPresent(event -> apply(seat, event));
            }
        }
    }

    private SeatState apply(SeatState seat, SeatEvent event) {
        SeatTransition step = machine.step(seat, event, readFromDisk.contains(seat.id()));
        if (event instanceof SeatEvent.Observed seen
                && step.state() instanceof SeatState.Closed
                && seat instanceof SeatState.Planned planned
                && !owedPayouts.mayClose(seat.id(), planned.payouts(seen.readings()), seen.now(), claimsDueAt)) {
            return seat;
        }
        commit(seat.id(), step);
        return step.state();
    }

    /** Store, then act: after a crash the agent may repeat an act, but never forgets one. */
    private void commit(SeatId id, SeatTransition step) {
        SeatState before = live.get(id);
        SeatState after = step.state();
        if (!after.equals(before)) {
            store.save(after);
            if (after instanceof SeatState.Closed) {
                live.remove(id);
                readFromDisk.remove(id);
            } else {
                live.put(id, after);
            }
            if (before == null || !SeatStatusText.progress(before).equals(SeatStatusText.progress(after))) {
                LOG.info("{}: {}", id, SeatStatusText.progress(after));
                preconditionReader.forget(id);
                reserveForClaims();
            }
        }
        for (SeatEffect effect : step.effects()) {
            switch (effect) {
                case SeatEffect.Claim(List<LockTerms> locks, List<Secret> secrets) ->
                    effects.run(
                            id,
                            new SeatEffect.Claim(
                                    ClaimPrioritizer.mostValuableFirst(locks, after.proposal(), store), secrets));
                case SeatEffect.Lock late when clock.instant().isAfter(claimsDueAt) -> {}
                case SeatEffect.RefundLocks late when clock.instant().isAfter(claimsDueAt) -> {}
                case SeatEffect.Lock(LockTerms leg)
                when leg.isJoint() ->
                    lockJointly((SeatState.Planned) after, leg.joint().orElseThrow());
                default -> effects.run(id, effect);
            }
        }
    }

    private void lockJointly(SeatState.Planned seat, JointLock lock) {
        if (!rules.maySign(owner, lock, seat.plan(), live.values())) {
            return;
        }
        try {
            jointSigner.sign(seat, lock, live.values());
            jointSender.sendIfDue(seat.id(), lock, gas -> checks.canSpareGas(seat, gas, commitments::hasLocked));
        } catch (ChainException e) {
            LOG.warn("{}: {}", seat.id(), e.getMessage());
        }
    }
}
