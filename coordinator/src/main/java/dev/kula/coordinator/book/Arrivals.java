package dev.kula.coordinator.book;

import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Fill;
import dev.kula.protocol.offer.SignedOffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** Offers that have been checked and wait for the disk. All that arrive during one commit share the next. */
public final class Arrivals {
    private static final int MOST_A_COMMIT = 512;

    private final Book book;
    private final Runnable hurry;
    private final BlockingQueue<Arrival> waiting = new LinkedBlockingQueue<>();

    private record Arrival(StoredOffer offer, CompletableFuture<Book.Entry> answer) {}

    /** {@code hurry} is the quick action that has {@link #store} called soon. */
    public Arrivals(Book book, Runnable hurry) {
        this.book = book;
        this.hurry = hurry;
    }

    /** Completes once the offer is durable, or with the reason why it is not. */
    CompletionStage<Book.Entry> add(Bytes32 id, SignedOffer signed) {
        var arrival = new Arrival(new StoredOffer(id, signed, OfferState.OPEN, Fill.NONE), new CompletableFuture<>());
        waiting.add(arrival);
        hurry.run();
        return arrival.answer();
    }

    /** Call it from one thread. */
    public void store() {
        List<Arrival> batch = new ArrayList<>();
        while (waiting.drainTo(batch, MOST_A_COMMIT) > 0) {
            try {
                answer(batch, book.add(batch.stream().map(Arrival::offer).toList()));
            } catch (RuntimeException e) {
                batch.forEach(arrival -> arrival.answer().completeExceptionally(e));
            }
            batch.clear();
        }
    }

    private static void answer(List<Arrival> batch, List<Book.Reception> receptions) {
        for (int i = 0; i < batch.size(); i++) {
            CompletableFuture<Book.Entry> answer = batch.get(i).answer();
            switch (receptions.get(i)) {
                case Book.Entry entry -> answer.complete(entry);
                case Book.Reception.Refused(Refusal refusal) -> answer.completeExceptionally(refusal);
            }
        }
    }
}
