package dev.kula.cli.standing;

import dev.kula.agent.intent.Intent;
import dev.kula.agent.intent.Steward;
import dev.kula.agent.link.CoordinatorException;
import dev.kula.agent.portfolio.Portfolio;
import dev.kula.cli.offer.OfferWords;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Output;
import dev.kula.cli.terminal.Text;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.Catalog;
import dev.kula.protocol.offer.Offer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Has a steward review an agent's intents every so often, tells what changes, and withdraws their offers at the end. */
public final class Reviews implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    /** Each refused offer leaves a row in the journal. */
    private static final Duration REST_AFTER_REFUSAL = Duration.ofSeconds(30);

    private final Steward steward;
    private final List<Intent> intents;
    private final OfferWords words;
    private final Output output;
    private final Map<Intent, String> faults = new HashMap<>();
    private final Map<Intent, Instant> restsUntil = new HashMap<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().daemon().name("steward").factory());

    public Reviews(Steward steward, List<Intent> intents, Catalog catalog, Output output) {
        this.steward = steward;
        this.intents = intents;
        this.words = new OfferWords(catalog);
        this.output = output;
    }

    /** Shows what each intent would offer now, and returns the same for JSON. A file that gives no answer is bad input here. */
    public Map<String, @Nullable Object> preview() {
        Map<String, @Nullable Object> offers = new LinkedHashMap<>();
        for (Intent intent : intents) {
            Optional<Offer> offer = BadInputException.checking(intent.purpose(), () -> steward.preview(intent));
            output.err()
                    .println(Text.safe(intent.purpose()) + (offer.isPresent() ? ":" : ": nothing to offer for now"));
            offer.ifPresent(present -> words.print(present, output.err()));
            offers.put(intent.purpose(), offer.map(Json::plain).orElse(null));
        }
        return offers;
    }

    /** Call it once the agent holds the journal. It first withdraws what one that crashed left standing, on whatever terms. */
    public void start(CompletableFuture<Void> connected) {
        steward.withdrawAllBut(Portfolio.PURPOSE);
        var unused = connected.thenApply(welcome -> thread.scheduleWithFixedDelay(
                () -> intents.forEach(this::review), 0, INTERVAL.toMillis(), TimeUnit.MILLISECONDS));
    }

    /** Only an intent with no offer standing rests, so none is left at old rates. */
    private void review(Intent intent) {
        if (Instant.now().isBefore(restsUntil.getOrDefault(intent, Instant.MIN))) {
            return;
        }
        try {
            tell(intent, steward.review(intent));
            faults.remove(intent);
        } catch (RuntimeException fault) {
            if (fault instanceof CoordinatorException) {
                restsUntil.put(intent, Instant.now().plus(REST_AFTER_REFUSAL));
            }
            String why = String.valueOf(fault.getMessage());
            if (!why.equals(faults.put(intent, why))) {
                output.warn(intent.purpose() + ": no offer stands: " + why);
            }
        }
    }

    private void tell(Intent intent, Steward.Change change) {
        String purpose = Text.safe(intent.purpose());
        switch (change) {
            case Steward.Change.Posted(Bytes32 id, Offer offer) -> {
                output.err().println(purpose + ": signed " + id);
                words.print(offer, output.err());
            }
            case Steward.Change.Withdrawn nothingLeft -> output.err().println(purpose + ": nothing is left to offer");
            case Steward.Change.None unchanged -> {}
        }
    }

    @Override
    public void close() {
        thread.close();
        intents.forEach(intent -> steward.withdraw(intent.purpose()));
    }
}
