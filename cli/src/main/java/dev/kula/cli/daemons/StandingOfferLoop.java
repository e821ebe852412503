package dev.kula.cli.daemons;

import dev.kula.agent.journal.JournalException;
import dev.kula.agent.portfolio.Portfolio;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.agent.standing.StandingOffers;
import dev.kula.cli.offer.OfferDescriber;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Offer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Has a steward review an agent's intents every second, and tells what changes. One thread withdraws what is out of date,
 * and another talks to the coordinator, so that a slow coordinator keeps no offer alive.
 */
public final class StandingOfferLoop implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final Duration FIRST_REST = Duration.ofSeconds(5);
    private static final Duration LONGEST_REST = Duration.ofMinutes(10);

    private static final String NOTHING =
            "no offer for now: a limit is reached, the wallet has nothing to give, or nothing matches";

    private final StandingOffers steward;
    private final List<StandingOfferIntent> intents;
    private final OfferDescriber words;
    private final CommandOutput output;
    private final Map<StandingOfferIntent, String> faults = new ConcurrentHashMap<>();
    private final Map<StandingOfferIntent, Rest> rests = new HashMap<>();
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(
            2, Thread.ofPlatform().daemon().name("steward").factory());
    private Future<?> renewing = CompletableFuture.completedFuture(true);

    /** Each offer that the coordinator does not take leaves a row in the journal, so tries grow rarer. */
    private record Rest(Instant until, Duration length) {
        static Rest after(@Nullable Rest last) {
            Duration length = last == null
                    ? FIRST_REST
                    : Collections.min(List.of(last.length().multipliedBy(2), LONGEST_REST));
            return new Rest(Instant.now().plus(length), length);
        }
    }

    public StandingOfferLoop(
            StandingOffers steward, List<StandingOfferIntent> intents, AssetCatalog catalog, CommandOutput output) {
        this.steward = steward;
        this.intents = intents;
        this.words = new OfferDescriber(catalog);
        this.output = output;
    }

    /** Shows what each intent would offer now, and returns the same for JSON. A file that gives no answer is bad input here. */
    public Map<String, @Nullable Object> preview() {
        Map<String, @Nullable Object> offers = new LinkedHashMap<>();
        for (StandingOfferIntent intent : intents) {
            Optional<Offer> offer = BadInputException.checking(intent.purpose(), () -> steward.preview(intent));
            output.err().println(DisplayText.safe(intent.purpose()) + (offer.isPresent() ? ":" : ": " + NOTHING));
            offer.ifPresent(present -> words.print(present, output.err()));
            offers.put(intent.purpose(), offer.map(Json::plain).orElse(null));
        }
        return offers;
    }

    /** Call it once the agent holds the journal. It first withdraws what one that crashed left standing, on whatever terms. */
    public void start(CompletableFuture<Void> connected) {
        steward.withdrawAllBut(Portfolio.PURPOSE);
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
                steward.tellCoordinator();
                due.forEach(this::renew);
            });
        }
    }

    /** Even an error must not end the reviews, since the agent goes on settling. */
    private boolean review(StandingOfferIntent intent) {
        try {
            boolean stood = steward.hasOffer(intent);
            boolean isDue = steward.review(intent);
            if (!isDue) {
                faults.remove(intent);
            }
            if (stood && !steward.hasOffer(intent)) {
                tell(intent, isDue ? "withdrew its offer, to renew it" : NOTHING);
            }
            return isDue;
        } catch (RuntimeException | Error fault) {
            warn(intent, fault);
            return false;
        }
    }

    private void renew(StandingOfferIntent intent) {
        Rest rest = rests.get(intent);
        if (rest != null && Instant.now().isBefore(rest.until())) {
            return;
        }
        try {
            steward.renew(intent).ifPresent(offer -> {
                rests.remove(intent);
                tell(intent, "signed " + offer.id());
                words.print(offer, output.err());
            });
        } catch (RuntimeException | Error fault) {
            rests.put(intent, Rest.after(rest));
            warn(intent, fault);
        }
    }

    private void tell(StandingOfferIntent intent, String news) {
        output.err()
                .println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + DisplayText.safe(intent.purpose()) + ": "
                        + news);
    }

    private void warn(StandingOfferIntent intent, Throwable fault) {
        String why = Objects.requireNonNullElse(fault.getMessage(), fault.toString());
        if (!threads.isShutdown() && !why.equals(faults.put(intent, why))) {
            output.warn(intent.purpose() + (fault instanceof JournalException ? ": " : ": no offer stands: ") + why);
        }
    }

    /** After {@link #close}, once nothing more urgent is left: it may wait long. */
    public void tellCoordinator() {
        if (!intents.isEmpty()) {
            steward.tellCoordinator();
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
        intents.forEach(intent -> steward.withdraw(intent.purpose()).ifPresent(id -> tell(intent, "withdrew " + id)));
    }
}
