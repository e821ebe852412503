package dev.kula.coordinator.stream;

import dev.kula.coordinator.store.RecentActivityQuery;
import dev.kula.protocol.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The connections that only watch. One reading of the database serves them all, and none is made for nobody. */
public final class ViewerBroadcaster {
    private static final int NEWEST = 50;
    private static final Duration HEARTBEAT = Duration.ofSeconds(2);

    private final RecentActivityQuery overview;
    private final InstantSource clock;
    private final Set<WebSocketSender> newcomers = ConcurrentHashMap.newKeySet();
    private final Set<WebSocketSender> watching = ConcurrentHashMap.newKeySet();
    private News told = new News("state", Instant.EPOCH, List.of(), List.of(), 0);

    record News(
            String type,
            Instant time,
            List<RecentActivityQuery.Entry> offers,
            List<RecentActivityQuery.Entry> swaps,
            long rounds) {
        News since(News before) {
            return new News("change", time, without(offers, before.offers), without(swaps, before.swaps), rounds);
        }

        private static List<RecentActivityQuery.Entry> without(
                List<RecentActivityQuery.Entry> entries, List<RecentActivityQuery.Entry> known) {
            return entries.stream().filter(entry -> !known.contains(entry)).toList();
        }
    }

    public ViewerBroadcaster(RecentActivityQuery overview, InstantSource clock) {
        this.overview = overview;
        this.clock = clock;
    }

    /** It gets the whole state at the next {@link #publish}, however often it asks before then. */
    void add(WebSocketSender outlet) {
        newcomers.add(outlet);
    }

    /** Call it from one thread. */
    public void publish() {
        newcomers.removeIf(WebSocketSender::isClosed);
        watching.removeIf(WebSocketSender::isClosed);
        if (newcomers.isEmpty() && watching.isEmpty()) {
            return;
        }
        Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
        var state = new News("state", now, overview.offers(NEWEST), overview.swaps(NEWEST), overview.rounds());
        News change = state.since(told);
        if (!change.offers().isEmpty()
                || !change.swaps().isEmpty()
                || change.rounds() != told.rounds()
                || Duration.between(told.time(), now).abs().compareTo(HEARTBEAT) >= 0) {
            String text = Json.write(change);
            watching.forEach(outlet -> outlet.sendText(text));
            told = state;
        }
        if (!newcomers.isEmpty()) {
            welcome(Json.write(state));
        }
    }

    private void welcome(String state) {
        for (WebSocketSender outlet : List.copyOf(newcomers)) {
            newcomers.remove(outlet);
            outlet.sendText(state);
            watching.add(outlet);
        }
    }
}
