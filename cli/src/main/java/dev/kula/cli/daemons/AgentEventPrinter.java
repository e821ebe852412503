package dev.kula.cli.daemons;

import dev.kula.agent.AgentListener;
import dev.kula.agent.history.SwapRecord;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.agent.standing.StandingOfferLoop;
import dev.kula.cli.network.AmountJson;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.Seat;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Prints one line of JSON for each thing that an agent does. A thread of its own writes them, so that a reader that has
 * stalled cannot hold up a claim. If the reader falls too far behind, events are dropped, and the next line says how many.
 */
final class AgentEventPrinter implements AgentListener, StandingOfferLoop.Listener, AutoCloseable {
    private static final int MOST_WAITING = 4096;
    private static final Duration LONGEST_FLUSH = Duration.ofSeconds(2);

    private final AssetCatalog catalog;
    private final CommandOutput output;
    private final StandingOfferLoop.Listener log;
    private final Map<SeatId, String> lastEvents = new HashMap<>();
    private final ThreadPoolExecutor writer = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MOST_WAITING),
            Thread.ofPlatform().daemon().name("events").factory());
    private int dropped;

    /** {@code log} goes on hearing of standing offers too. */
    AgentEventPrinter(AssetCatalog catalog, CommandOutput output, StandingOfferLoop.Listener log) {
        this.catalog = catalog;
        this.output = output;
        this.log = log;
    }

    void ready(WalletContext wallet) {
        print("ready", Map.of("address", wallet.address(), "journal", wallet.journalFile()));
    }

    void stopped(List<SeatState> liveSeats, boolean isRecovering) {
        print(
                "stopped",
                Map.of(
                        "atRisk",
                        isRecovering || liveSeats.stream().anyMatch(SeatState.Exposed.class::isInstance),
                        "swaps",
                        liveSeats.stream().map(seat -> seat.id().swap()).toList()));
    }

    @Override
    public void connected() {
        print("connected", Map.of());
    }

    @Override
    public void disconnected(String cause) {
        print("disconnected", Map.of("reason", cause));
    }

    /** It copies only what is public. The state itself holds secrets. */
    @Override
    public synchronized void seatStored(SeatState seat) {
        String event = switch (seat) {
            case SeatState.Accepted accepted -> "accepted";
            case SeatState.Locking locking -> "locking";
            case SeatState.Joined joined -> joined.calledOff() ? "called-off" : "signing";
            case SeatState.Released released -> "released";
            case SeatState.Uncertain uncertain -> "uncertain";
            case SeatState.GaveUp gaveUp -> "gave-up";
            case SeatState.Closed closed -> closed.outcome().name().toLowerCase(Locale.ROOT);
        };
        SeatId id = seat.id();
        if (event.equals(seat instanceof SeatState.Closed ? lastEvents.remove(id) : lastEvents.put(id, event))) {
            return;
        }
        Seat place = seat.proposal().seats().get(seat.seat());
        print(
                event,
                Map.of(
                        "swap", id.swap(),
                        "seat", id.number(),
                        "offers", place.offers(),
                        "deadline", place.deadline().getEpochSecond(),
                        "give", AmountJson.amounts(SwapRecord.totals(seat.outgoingLegs()), catalog),
                        "receive", AmountJson.amounts(SwapRecord.totals(seat.incomingLegs()), catalog)));
    }

    @Override
    public void signed(SeatState seat) {
        print("signed", Map.of("swap", seat.id().swap(), "seat", seat.seat(), "inner", seat.isInner()));
    }

    @Override
    public void declined(SeatId seat, String reason) {
        print("declined", Map.of("swap", seat.swap(), "seat", seat.number(), "reason", reason));
    }

    @Override
    public void signed(StandingOfferIntent intent, Offer offer) {
        print("offer-signed", Map.of("purpose", intent.purpose(), "offer", offer.id()));
        log.signed(intent, offer);
    }

    @Override
    public void withdrew(StandingOfferIntent intent, boolean isRenewalDue) {
        print("offer-withdrawn", Map.of("purpose", intent.purpose()));
        log.withdrew(intent, isRenewalDue);
    }

    @Override
    public void withdrewOnClose(StandingOfferIntent intent, Bytes32 offer) {
        print("offer-withdrawn", Map.of("purpose", intent.purpose()));
        log.withdrewOnClose(intent, offer);
    }

    @Override
    public void failed(StandingOfferIntent intent, Throwable fault, String cause) {
        print("offer-failed", Map.of("purpose", intent.purpose(), "reason", cause));
        log.failed(intent, fault, cause);
    }

    private synchronized void print(String event, Map<String, Object> fields) {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("event", event);
        document.put("time", Instant.now().getEpochSecond());
        document.putAll(new TreeMap<>(fields));
        if (dropped > 0) {
            document.put("dropped", dropped);
        }
        try {
            writer.execute(() -> output.printJson(document));
            dropped = 0;
        } catch (RejectedExecutionException full) {
            dropped++;
        }
    }

    @Override
    public void close() {
        writer.shutdown();
        try {
            writer.awaitTermination(LONGEST_FLUSH.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
