package dev.kula.agent.trade;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.Agent;
import dev.kula.agent.AgentListener;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.agent.journal.HistoryLedger;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.JournalException;
import dev.kula.agent.journal.JournalLock;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.offers.OfferProgress;
import dev.kula.agent.offers.OfferSubmitter;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.standing.StandingOffers;
import dev.kula.chain.Chains;
import dev.kula.chain.evm.EvmChain;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Posts one offer and sees it through. It runs the wallet's agent, unless another process does, and takes over if that
 * one stops. Either way it learns of progress from the journal and the chains, and leaves all settling to the agent.
 */
public final class TradeRunner implements AutoCloseable {
    private static final Duration ASK_COORDINATOR_EVERY = Duration.ofSeconds(3);
    private static final Duration COORDINATOR_PATIENCE = Duration.ofSeconds(4);

    private final NetworkConfig network;
    private final Signer signer;
    private final Path journalFile;
    private final Journal journal;
    private final StandingOffers standingOffers;
    private final Listener listener;
    private final CoordinatorClient coordinator;
    private final Chains chains;
    private final Set<SeatId> closedSeats = new HashSet<>();
    private final Queue<SeatId> signedInnerSeats = new ConcurrentLinkedQueue<>();
    private @Nullable Agent agent;
    private Instant askCoordinatorAt = Instant.MAX;

    /** Hears the trade's progress, on the thread that runs it. The same news may come many times. */
    public interface Listener {
        /** This process has started the wallet's agent. */
        void agentStarted();

        /** Another process holds the journal, and is relied on to settle. */
        void agentRunsElsewhere();

        void posted(Bytes32 offer);

        /** The reason quotes the coordinator, so escape it. */
        void waits(String reason);

        void swapSeen(HistoryLedger.RecordedSeat seat, LockReadings locks);

        /** An inner seat has signed, and needs no agent from now on. If it is the wallet's only live seat, nothing does. */
        void innerSeatSigned(SeatId seat, boolean isOnlySeat);

        /** The offer is done, but this process's agent has other swaps to finish first. */
        void finishesOtherSwaps();

        /** The trade has failed, but this process's agent has swaps to finish first. Escape the message. */
        void finishesSwapsAfter(RuntimeException fault);

        void withdrew(Bytes32 offer);

        /** The trade was abandoned, and another process's agent goes on. */
        void leavesSwapsToOtherAgent();

        /** The trade was abandoned, and no agent will tend these seats, or any that a restored journal does not know. */
        void leavesUnattended(List<SeatState> seats, boolean isRecovering);
    }

    public TradeRunner(
            NetworkConfig network,
            Signer signer,
            Path journalFile,
            Journal journal,
            StandingOffers standingOffers,
            Listener listener) {
        this.network = network;
        this.signer = signer;
        this.journalFile = journalFile;
        this.journal = journal;
        this.standingOffers = standingOffers;
        this.listener = listener;
        this.coordinator = new CoordinatorClient(network, COORDINATOR_PATIENCE);
        this.chains = new Chains(EvmChain.connectToWhatAnswers(network, Clock.systemUTC()));
    }

    /**
     * Returns when the offer is over and nothing depends on this process. If the trade fails, it throws only once
     * nothing does, unless it is interrupted or the agent itself stops. After an exception, call {@link #abandon}.
     *
     * @param taken the offer that this one answers, if any. The trade ends if that one closes.
     * @throws ExecutionException if the agent stopped on a fault
     */
    public OfferProgress run(Offer offer, @Nullable Bytes32 taken) throws InterruptedException, ExecutionException {
        try {
            // The agent starts first, so that no offer is left behind if it cannot.
            keepAgentRunning();
            return follow(post(offer), taken);
        } catch (RuntimeException fault) {
            finishSwaps(fault);
            throw fault;
        }
    }

    private Bytes32 post(Offer offer) {
        Bytes32 id = offer.id();
        try {
            new OfferSubmitter(signer, journal.offers(), new CoordinatorClient(network)).post(offer);
            listener.posted(id);
        } catch (CoordinatorException e) {
            // A coordinator can start a swap and still refuse the post. The owner must then hear how that swap ends.
            if (journal.history().seatsOf(id).isEmpty()) {
                throw e;
            }
            listener.withdrew(id);
        }
        return id;
    }

    /** Others may be able to cause a fault at will, so none may stop an agent that could still have to claim. */
    private void finishSwaps(RuntimeException fault) throws InterruptedException, ExecutionException {
        while (agent != null && !agent.withdrawIfIdle()) {
            listener.finishesSwapsAfter(fault);
            keepAgentRunning();
            Thread.sleep(pause());
        }
    }

    private OfferProgress follow(Bytes32 id, @Nullable Bytes32 taken) throws InterruptedException, ExecutionException {
        askCoordinatorAt = Instant.now().plus(ASK_COORDINATOR_EVERY);
        while (true) {
            keepAgentRunning();
            // Read in this order, so that a swap which the offer's state counts has always been shown.
            OfferProgress progress = progressOf(id);
            boolean isSwapping = showSwaps(id);
            if (progress.state() == OfferProgress.State.OPEN) {
                if (progress.isSatisfied() || (!isSwapping && isInVain(id, taken))) {
                    submitter().cancel(id);
                    continue;
                }
            } else if (progress.state() != OfferProgress.State.SETTLING && !isSwapping && mayStop()) {
                return progressOf(id);
            }
            Thread.sleep(pause());
        }
    }

    /**
     * Withdraws the offer, and has this process's agent give up every swap for which that is safe. The listener hears what
     * is at stake before any wait for the coordinator.
     */
    public void abandon(Bytes32 offer) throws InterruptedException {
        if (journal.offers().find(offer).isEmpty() && agent == null) {
            return;
        }
        boolean isLive = journal.seats().liveOffer(offer).isPresent();
        try {
            if (isLive) {
                journal.offers().mark(offer, OfferLedger.OfferStatus.CANCELLING);
                listener.withdrew(offer);
            }
            if (agent != null) {
                agent.withdraw();
            }
        } finally {
            if (agent == null && JournalLock.isHeld(journalFile)) {
                listener.leavesSwapsToOtherAgent();
            } else {
                listener.leavesUnattended(journal.seats().liveSeats(), agent != null && agent.isRecovering());
            }
        }
        if (isLive) {
            submitter().cancel(offer);
        }
    }

    private void keepAgentRunning() throws InterruptedException, ExecutionException {
        if (agent != null) {
            if (agent.stopped().isDone()) {
                agent.stopped().get();
            }
            return;
        }
        try {
            if (!JournalLock.isHeld(journalFile)) {
                agent = Agent.start(network, signer, journalFile, UnaryOperator.identity(), new AgentListener() {
                    @Override
                    public void signed(SeatState seat) {
                        if (seat.isInner()) {
                            signedInnerSeats.add(seat.id());
                        }
                    }
                });
                // An agent that crashed may have left standing offers, whose terms nobody has kept up to date.
                standingOffers.withdrawAllBut(StandingOffers.REBALANCE_PURPOSE);
                listener.agentStarted();
                return;
            }
        } catch (JournalException e) {
            // Another process may have taken the journal since the check above.
            if (!JournalLock.isHeld(journalFile)) {
                throw e;
            }
        }
        listener.agentRunsElsewhere();
    }

    /** Reports each of the offer's swaps, and returns whether any is under way. */
    private boolean showSwaps(Bytes32 offer) {
        boolean isSwapping = false;
        Set<SeatId> signed = Stream.generate(signedInnerSeats::poll)
                .takeWhile(Objects::nonNull)
                .collect(Collectors.toSet());
        for (HistoryLedger.RecordedSeat seat : journal.history().seatsOf(offer)) {
            boolean isClosed = seat.state() instanceof SeatState.Closed;
            if (!isClosed || closedSeats.add(seat.state().id())) {
                LockReadings locks = chains.read(seat.locks());
                listener.swapSeen(seat, locks);
                if (seat.state() instanceof SeatState.Joined joined && hasSigned(joined, signed, locks)) {
                    listener.innerSeatSigned(
                            joined.id(), journal.seats().liveSeats().size() == 1);
                }
                askCoordinatorAt = Instant.now().plus(ASK_COORDINATOR_EVERY);
            }
            isSwapping |= !isClosed;
        }
        return isSwapping;
    }

    /** If the agent runs in another process, only the lock itself shows that the signature has left. */
    private static boolean hasSigned(SeatState.Joined seat, Set<SeatId> signedHere, LockReadings locks) {
        return !seat.calledOff()
                && (signedHere.contains(seat.id())
                        || locks.of(seat.outgoing().getFirst()).latest() == LockState.LOCKED);
    }

    /** Reports why the offer waits, and returns whether the coordinator says that it can never fill. */
    private boolean isInVain(Bytes32 offer, @Nullable Bytes32 taken) {
        if (Instant.now().isBefore(askCoordinatorAt)) {
            return false;
        }
        askCoordinatorAt = Instant.now().plus(ASK_COORDINATOR_EVERY);
        try {
            Optional<JsonNode> own = coordinator.offer(offer);
            if (own.isEmpty()) {
                listener.waits("The coordinator no longer has the offer.");
                return true;
            }
            // A swap that has been proposed reaches the journal a moment later.
            if (!own.get().at("/reserved/given").isEmpty()) {
                return false;
            }
            if (taken != null
                    && coordinator
                            .offer(taken)
                            .filter(view -> view.path("state").asText().equals("open"))
                            .isEmpty()) {
                listener.waits("Offer " + taken.brief() + " is no longer open.");
                return true;
            }
            JsonNode unfilled = own.get().path("unfilled");
            if (unfilled.path("reason").asText().equals("owner-away")) {
                // The agent is running, here or in another process, so the coordinator's own words would mislead.
                listener.waits("The wallet's agent has yet to connect to the coordinator.");
            } else if (unfilled.has("detail")) {
                listener.waits(unfilled.path("detail").asText());
            }
            return unfilled.path("reason").asText().equals("gas-spent");
        } catch (CoordinatorException e) {
            listener.waits(String.valueOf(e.getMessage()));
            return false;
        }
    }

    /** The agent serves all of the wallet's offers, so it may have other swaps under way. */
    private boolean mayStop() throws InterruptedException {
        if (agent == null || agent.withdrawIfIdle()) {
            return true;
        }
        listener.finishesOtherSwaps();
        return false;
    }

    private OfferProgress progressOf(Bytes32 offer) {
        return OfferProgress.of(journal.offers().find(offer).orElseThrow(), journal.seats(), Instant.now());
    }

    private OfferSubmitter submitter() {
        return new OfferSubmitter(signer, journal.offers(), coordinator);
    }

    /** Twice the agent's own pause, so that showing progress adds little to the load on the nodes. */
    private Duration pause() {
        long poll = network.chains().stream()
                .mapToLong(ChainConfig::pollMillis)
                .min()
                .orElseThrow();
        return Duration.ofMillis(2 * poll);
    }

    @Override
    public void close() {
        if (agent != null) {
            agent.close();
        }
    }
}
