package dev.kula.agent;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.ReconnectingStream;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.JournalException;
import dev.kula.agent.journal.JournalLock;
import dev.kula.agent.offers.OfferSubmitter;
import dev.kula.agent.rescue.RestoredJournalRecovery;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatSafetyRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.RateLimitedWarnings;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.agent.settle.SeatStatusText;
import dev.kula.agent.settle.SettlementDriver;
import dev.kula.agent.settle.WalletEffectRunner;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.chain.MinimumReactionTime;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon for one wallet: it settles the swaps of the offers in its journal, with or without the coordinator. */
public final class Agent implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Agent.class);

    /** How long a stopping agent waits for its claims. Service managers kill a process not much later. */
    private static final Duration LONGEST_STOP = Duration.ofSeconds(15);

    private static final Duration STOP_CHECK_EVERY = Duration.ofMillis(100);

    private final AgentListener listener;
    private final JournalLock lock;
    private final Journal journal;
    private final ReconnectingStream stream;
    private final OfferSubmitter offerSubmitter;
    private final SettlementDriver settler;
    private final RestoredJournalRecovery recovery;
    private final ScheduledExecutorService thread;
    private final CompletableFuture<Void> welcomed = new CompletableFuture<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final RateLimitedWarnings coordinatorWarnings = new RateLimitedWarnings(Clock.systemUTC());
    private final AtomicBoolean catchingUp = new AtomicBoolean();
    private volatile boolean leaving;

    /** Thrown by a wrapped effect runner to stop the agent at once, as a crash would. */
    public static final class Halt extends RuntimeException {
        public Halt(String reason) {
            super(reason);
        }
    }

    private Agent(
            NetworkConfig network,
            Signer signer,
            List<EvmChain> chains,
            JournalLock lock,
            Journal journal,
            UnaryOperator<SeatEffectRunner> wrap,
            AgentListener listener) {
        this.listener = listener;
        this.lock = lock;
        this.journal = journal;
        this.stream = new ReconnectingStream(network, signer);
        this.offerSubmitter = new OfferSubmitter(signer, journal.offers(), new CoordinatorClient(network));
        Map<ChainId, TransactionPublisher> publishers = new HashMap<>();
        chains.forEach(chain -> publishers.put(
                chain.config().id(),
                chain.publisher(signer, journal.transactions(chain.config().id()))));
        Function<ChainId, TransactionPublisher> publisherOf = chain -> Objects.requireNonNull(publishers.get(chain));
        this.settler = new SettlementDriver(
                signer,
                network,
                journal.seats(listener::seatStored),
                new Chains(chains),
                publisherOf,
                wrap.apply(new WalletEffectRunner(signer, network, publisherOf, this::send)),
                Clock.systemUTC(),
                new SecureRandom(),
                new SeatSafetyRules());
        this.recovery = new RestoredJournalRecovery(
                signer.address(), network, journal.seats(), new Chains(chains), publishers, Clock.systemUTC());
        this.thread = Executors.newSingleThreadScheduledExecutor(Thread.ofPlatform()
                .daemon()
                .name("agent " + signer.address().brief())
                .factory());
    }

    public static Agent start(NetworkConfig network, Signer signer, Path journalFile) {
        return start(network, signer, journalFile, UnaryOperator.identity());
    }

    /** Starts an agent whose effects pass through a wrapper, which may watch them or throw {@link Halt}. */
    public static Agent start(
            NetworkConfig network, Signer signer, Path journalFile, UnaryOperator<SeatEffectRunner> wrap) {
        return start(network, signer, journalFile, wrap, AgentListener.NONE);
    }

    public static Agent start(
            NetworkConfig network,
            Signer signer,
            Path journalFile,
            UnaryOperator<SeatEffectRunner> wrap,
            AgentListener listener) {
        List<EvmChain> chains = EvmChain.connectToWhatAnswers(network, Clock.systemUTC());
        JournalLock lock = JournalLock.take(journalFile);
        Agent agent;
        try {
            agent = new Agent(
                    network,
                    signer,
                    chains,
                    lock,
                    Journal.open(journalFile, signer.address(), network.market()),
                    wrap,
                    listener);
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }

        agent.requireTimeToReact(network, chains);

        long pollMillis = network.chains().stream()
                .mapToLong(ChainConfig::pollMillis)
                .min()
                .orElseThrow();
        var unused = agent.thread.scheduleWithFixedDelay(
                () -> agent.guarded(agent::poll), 0, pollMillis, TimeUnit.MILLISECONDS);
        agent.stream.start(agent::hear, listener::disconnected, agent::stop);
        return agent;
    }

    /**
     * If the network's reaction time is too short to be safe, the agent finishes its live seats but accepts no new
     * swap.
     */
    private void requireTimeToReact(NetworkConfig network, List<EvmChain> chains) {
        try {
            MinimumReactionTime.require(network, chains);
        } catch (ChainException e) {
            if (liveSeats().isEmpty()) {
                close();
                throw e;
            }
            LOG.warn("{}; finishing the swaps under way, and taking no new one", e.getMessage());
            leaving = true;
        }
    }

    public OfferSubmitter offers() {
        return offerSubmitter;
    }

    /** Completes when the coordinator first welcomes the agent, which can then be matched. */
    public CompletableFuture<Void> welcomed() {
        return welcomed.copy();
    }

    /** Completes when the agent is closed, or exceptionally with what stopped it. */
    public CompletableFuture<Void> stopped() {
        return stopped.copy();
    }

    /** The seats that are not closed, as the journal has them. */
    public List<SeatState> liveSeats() {
        return journal.seats().liveSeats();
    }

    /**
     * Prepares to close. It gives up every seat for which that is safe, so that other parties need not wait, and then
     * waits for the claims of seats that hold every secret.
     */
    public void withdraw() throws InterruptedException {
        leaving = true;
        long giveUpAt = System.nanoTime() + LONGEST_STOP.toNanos();
        var isClaiming = new AtomicBoolean(true);
        onAgentThread(settler::withdraw);
        while (!stopped.isDone() && System.nanoTime() - giveUpAt < 0) {
            onAgentThread(() -> isClaiming.set(settler.isClaiming()));
            if (!isClaiming.get()) {
                return;
            }
            Thread.sleep(STOP_CHECK_EVERY);
        }
    }

    /**
     * Prepares to close if no swap is under way, and returns whether it did. Until then the agent goes on as usual, since
     * one that ignored proposals for long would hold up other parties.
     */
    public boolean withdrawIfIdle() throws InterruptedException {
        var isIdle = new AtomicBoolean();
        onAgentThread(() -> {
            isIdle.set(settler.liveSeats().isEmpty() && !isRecovering());
            if (isIdle.get()) {
                leaving = true;
            }
        });
        if (isIdle.get()) {
            // A proposal may already have been waiting for the agent's thread.
            withdraw();
        }
        return isIdle.get();
    }

    /** Whether the journal is a restored copy, and the wallet may still have locks that it does not know. */
    public boolean isRecovering() {
        return !recovery.isDone();
    }

    private void send(MessageToCoordinator message) {
        boolean isSent = stream.send(message);
        if (message instanceof MessageToCoordinator.Decline(Bytes32 swap, int seat, String reason)) {
            listener.declined(new SeatId(swap, seat), reason);
        } else if (isSent && message instanceof MessageToCoordinator.Sign sign) {
            var id = new SeatId(sign.swap(), sign.seat());
            settler.liveSeats().stream().filter(seat -> seat.id().equals(id)).forEach(this::tellOfSignature);
        }
    }

    private void tellOfSignature(SeatState seat) {
        if (seat.isInner()) {
            LOG.info(
                    "{}: {}",
                    seat.id(),
                    SeatStatusText.ofSigned(settler.liveSeats().size() == 1));
        }
        listener.signed(seat);
    }

    private void poll() {
        settler.poll();
        settler.mayHaveUnknownSwaps(recovery.poll());
    }

    private void hear(MessageToAgent message) throws InterruptedException {
        switch (message) {
            case MessageToAgent.Propose proposal when leaving -> LOG.debug("takes no new swap while leaving");
            case MessageToAgent.AboutSwap about -> onAgentThread(() -> settler.hear(about));
            case MessageToAgent.Welcome welcome -> {
                LOG.info("connected to the coordinator");
                onAgentThread(settler::reconnected);
                welcomed.complete(null);
                listener.connected();
                // This runs on its own thread, because a slow coordinator must not block the agent.
                if (catchingUp.compareAndSet(false, true)) {
                    Thread.startVirtualThread(this::catchUp);
                }
            }
            case MessageToAgent.Problem(String detail) ->
                coordinatorWarnings.warn("the coordinator objects: " + detail.replaceAll("[^ -~]", "?"));
            case MessageToAgent.Challenge answeredByTheStream -> {}
        }
    }

    private void catchUp() {
        guarded(offerSubmitter::catchUp);
        catchingUp.set(false);
    }

    private void onAgentThread(Runnable work) throws InterruptedException {
        try {
            thread.submit(() -> guarded(work)).get();
        } catch (ExecutionException e) {
            stop(e.getCause() == null ? e : e.getCause());
        } catch (RejectedExecutionException | CancellationException closed) {
            LOG.debug("the agent has stopped");
        }
    }

    /** Runs work, and stops the agent only on a fatal error. After any other fault it must go on watching its locks. */
    private void guarded(Runnable work) {
        if (stopped.isDone()) {
            return;
        }
        try {
            work.run();
        } catch (JournalException | Halt | Error fatal) {
            stop(fatal);
        } catch (RuntimeException e) {
            LOG.error("carrying on after a fault", e);
        }
    }

    private void stop(Throwable cause) {
        stopped.completeExceptionally(cause);
        stream.close();
    }

    @Override
    public void close() {
        stopped.complete(null);
        stream.close();
        thread.close();
        journal.close();
        lock.close();
    }
}
