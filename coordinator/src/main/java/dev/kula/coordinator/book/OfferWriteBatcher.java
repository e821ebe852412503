package dev.kula.coordinator.book;

import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** Offers that have been checked and wait for the disk. All that arrive during one commit share the next. */
public final class OfferWriteBatcher {
    private static final int MOST_A_COMMIT = 512;

    private final OfferBook book;
    private final Runnable hurry;
    private final BlockingQueue<PendingWrite> waiting = new LinkedBlockingQueue<>();

    private record PendingWrite(StoredOffer offer, CompletableFuture<OfferBook.Entry> answer) {}

    /** {@code hurry} is the quick action that has {@link #store} called soon. */
    public OfferWriteBatcher(OfferBook book, Runnable hurry) {
        this.book = book;
        this.hurry = hurry;
    }

    /** Completes once the offer is durable, or with the reason why it is not. */
    CompletionStage<OfferBook.Entry> add(Bytes32 id, SignedOffer signed) {
        var arrival = new PendingWrite(
                new StoredOffer(id, signed, OfferState.OPEN, OfferFill.NONE), new CompletableFuture<>());
        waiting.add(arrival);
        hurry.run();
        return arrival.answer();
    }

    /** Call it from one thread. */
    public void store() {
        List<PendingWrite> batch = new ArrayList<>();
        while (waiting.drainTo(batch, MOST_A_COMMIT) > 0) {
            try {
                answer(batch, book.add(batch.stream().map(PendingWrite::offer).toList()));
            } catch (RuntimeException e) {
                batch.forEach(arrival -> arrival.answer().completeExceptionally(e));
            }
            batch.clear();
        }
    }

    private static void answer(List<PendingWrite> batch, List<OfferBook.AddResult> receptions) {
        for (int i = 0; i < batch.size(); i++) {
            CompletableFuture<OfferBook.Entry> answer = batch.get(i).answer();
            switch (receptions.get(i)) {
                case OfferBook.Entry entry -> answer.complete(entry);
                case OfferBook.AddResult.Refused(RequestRefusedException refusal) ->
                    answer.completeExceptionally(refusal);
            }
        }
    }
}
