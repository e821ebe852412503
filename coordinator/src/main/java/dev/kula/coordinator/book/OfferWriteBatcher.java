package dev.kula.coordinator.book;

import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** Batches the writes of checked offers. All offers that arrive during one commit share the next. */
public final class OfferWriteBatcher {
    private static final int MOST_A_COMMIT = 512;

    private final OfferBook book;
    private final Runnable wakeWriter;
    private final BlockingQueue<PendingWrite> waiting = new LinkedBlockingQueue<>();

    private record PendingWrite(StoredOffer offer, CompletableFuture<OfferBook.Stored> answer) {}

    /** {@code wakeWriter} must return quickly, and cause {@link #store} to be called soon. */
    public OfferWriteBatcher(OfferBook book, Runnable wakeWriter) {
        this.book = book;
        this.wakeWriter = wakeWriter;
    }

    /** Completes once the offer is durable, or exceptionally with the reason why it was not stored. */
    CompletionStage<OfferBook.Stored> add(Bytes32 id, SignedOffer signed, Instant now) {
        var write = new PendingWrite(
                new StoredOffer(id, signed, OfferState.OPEN, OfferFill.NONE, now.truncatedTo(ChronoUnit.SECONDS)),
                new CompletableFuture<>());
        waiting.add(write);
        wakeWriter.run();
        return write.answer();
    }

    /** Stores all waiting offers. Call it from one thread. */
    public void store() {
        List<PendingWrite> batch = new ArrayList<>();
        while (waiting.drainTo(batch, MOST_A_COMMIT) > 0) {
            try {
                answer(batch, book.add(batch.stream().map(PendingWrite::offer).toList()));
            } catch (RuntimeException e) {
                batch.forEach(write -> write.answer().completeExceptionally(e));
            }
            batch.clear();
        }
    }

    private static void answer(List<PendingWrite> batch, List<OfferBook.AddResult> results) {
        for (int i = 0; i < batch.size(); i++) {
            CompletableFuture<OfferBook.Stored> answer = batch.get(i).answer();
            switch (results.get(i)) {
                case OfferBook.Stored entry -> answer.complete(entry);
                case OfferBook.AddResult.Refused(RequestRefusedException refusal) ->
                    answer.completeExceptionally(refusal);
            }
        }
    }
}
