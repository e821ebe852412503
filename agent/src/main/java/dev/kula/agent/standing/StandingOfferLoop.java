package dev.kula.agent.standing;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reviews an agent's standing offers every second. One thread withdraws offers that are out of date and another talks to
 * the coordinator, so that a slow coordinator cannot keep an old offer alive.
 */
public final class StandingOfferLoop implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final Duration FIRST_BACKOFF = Duration.ofSeconds(5);
    private static final Duration LONGEST_BACKOFF = Duration.ofMinutes(10);

    /** Hears what the loop does, on the loop's threads. */
    public interface Listener {
        void signed(StandingOfferIntent intent, Offer offer);

        /** The offer was out of date. No new one is due if the intent has nothing left to offer. */
        void withdrew(StandingOfferIntent intent, boolean isRenewalDue);

        void withdrewOnClose(StandingOfferIntent intent, Bytes32 offer);

        /** A fault that repeats at every review is reported once. */
        void failed(StandingOfferIntent intent, Throwable fault, String cause);
    }

    private final StandingOffers offers;
    private final List<StandingOfferIntent> intents;
    private final Listener listener;
    private final Map<StandingOfferIntent, String> faults = new ConcurrentHashMap<>();
    private final Map<StandingOfferIntent, Backoff> backoffs = new HashMap<>();
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(
            2, Thread.ofPlatform().daemon().name("standing-offers").factory());
    private Future<?> renewing = CompletableFuture.completedFuture(true);

    /** Each offer that the coordinator refuses leaves a row in the journal, so the wait between attempts doubles. */
    private record Backoff(Instant until, Duration length) {
        static Backoff after(@Nullable Backoff last) {
            Duration length = last == null
                    ? FIRST_BACKOFF
                    : Collections.min(List.of(last.length().multipliedBy(2), LONGEST_BACKOFF));
            return new Backoff(Instant.now().plus(length), length);
        }
    }

    public StandingOfferLoop(StandingOffers offers, List<StandingOfferIntent> intents, Listener listener) {
        this.offers = offers;
        this.intents = intents;
        this.listener = listener;
    }

    /** Call this once the agent holds the journal. It first withdraws the offers that a crashed agent left, since their terms may be out of date. */
    public void start(CompletableFuture<Void> connected) {
        offers.withdrawAllBut(StandingOffers.REBALANCE_PURPOSE);
        if (!intents.isEmpty()) {
            var unused = connected.thenRun(this::schedule);
        }
    }

    private void schedule() {
        var unused = threads.scheduleWithFixedDelay(this::reviewAll, 0, INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void reviewAll() {
        List<StandingOfferIntent> due = intents.stream().filter(this::review).toList();
        if (renewing.isDone()) {
            renewing = threads.submit(() -> {
                offers.tellCoordinator();
                due.forEach(this::renew);
            });
        }
    }

    /** Returns whether a new offer is due. Not even an Error may end the reviews, since the agent goes on settling. */
    private boolean review(StandingOfferIntent intent) {
        try {
            boolean stood = offers.hasOffer(intent);
            boolean isDue = offers.review(intent);
            if (!isDue) {
                faults.remove(intent);
            }
            if (stood && !offers.hasOffer(intent)) {
                listener.withdrew(intent, isDue);
            }
            return isDue;
        } catch (RuntimeException | Error fault) {
            warn(intent, fault);
            return false;
        }
    }

    private void renew(StandingOfferIntent intent) {
        Backoff backoff = backoffs.get(intent);
        if (backoff != null && Instant.now().isBefore(backoff.until())) {
            return;
        }
        try {
            offers.renew(intent).ifPresent(offer -> {
                backoffs.remove(intent);
                listener.signed(intent, offer);
            });
        } catch (RuntimeException | Error fault) {
            backoffs.put(intent, Backoff.after(backoff));
            warn(intent, fault);
        }
    }

    private void warn(StandingOfferIntent intent, Throwable fault) {
        String why = Objects.requireNonNullElse(fault.getMessage(), fault.toString());
        if (!threads.isShutdown() && !why.equals(faults.put(intent, why))) {
            listener.failed(intent, fault, why);
        }
    }

    /** Tells the coordinator of the withdrawals. It may block for long, so call it last, after {@link #close}. */
    public void tellCoordinator() {
        if (!intents.isEmpty()) {
            offers.tellCoordinator();
        }
    }

    /** Withdraws the offers, without waiting for the coordinator. */
    @Override
    public void close() {
        threads.shutdownNow();
        try {
            threads.awaitTermination(INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        intents.forEach(
                intent -> offers.withdraw(intent.purpose()).ifPresent(id -> listener.withdrewOnClose(intent, id)));
    }
}
