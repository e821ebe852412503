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

/**
 * Broadcasts changes to the connections that only watch. One database read serves them all, and there is none without
 * viewers.
 */
public final class ViewerBroadcaster {
    private static final int NEWEST = 50;
    private static final Duration HEARTBEAT = Duration.ofSeconds(2);

    private final RecentActivityQuery recentActivity;
    private final InstantSource clock;
    private final Set<WebSocketSender> newcomers = ConcurrentHashMap.newKeySet();
    private final Set<WebSocketSender> watching = ConcurrentHashMap.newKeySet();
    private News told = new News("state", Instant.EPOCH, List.of(), List.of(), 0);

    record News(
            String type,
            Instant time,
            List<RecentActivityQuery.Summary> offers,
            List<RecentActivityQuery.Summary> swaps,
            long rounds) {
        News since(News before) {
            return new News("change", time, without(offers, before.offers), without(swaps, before.swaps), rounds);
        }

        private static List<RecentActivityQuery.Summary> without(
                List<RecentActivityQuery.Summary> entries, List<RecentActivityQuery.Summary> known) {
            return entries.stream().filter(entry -> !known.contains(entry)).toList();
        }
    }

    public ViewerBroadcaster(RecentActivityQuery recentActivity, InstantSource clock) {
        this.recentActivity = recentActivity;
        this.clock = clock;
    }

    /** Adds a viewer. It gets the full state once, at the next {@link #publish}, however often it asks before then. */
    void add(WebSocketSender webSocket) {
        newcomers.add(webSocket);
    }

    /** Sends what has changed. Call it from one thread. */
    public void publish() {
        newcomers.removeIf(WebSocketSender::isClosed);
        watching.removeIf(WebSocketSender::isClosed);
        if (newcomers.isEmpty() && watching.isEmpty()) {
            return;
        }
        Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
        var state = new News(
                "state", now, recentActivity.offers(NEWEST), recentActivity.swaps(NEWEST), recentActivity.rounds());
        News change = state.since(told);
        if (!change.offers().isEmpty()
                || !change.swaps().isEmpty()
                || change.rounds() != told.rounds()
                || Duration.between(told.time(), now).abs().compareTo(HEARTBEAT) >= 0) {
            String text = Json.write(change);
            watching.forEach(webSocket -> webSocket.sendText(text));
            told = state;
        }
        if (!newcomers.isEmpty()) {
            welcome(Json.write(state));
        }
    }

    private void welcome(String state) {
        for (WebSocketSender webSocket : List.copyOf(newcomers)) {
            newcomers.remove(webSocket);
            webSocket.sendText(state);
            watching.add(webSocket);
        }
    }
}
