package dev.kula.coordinator.api;

import dev.kula.coordinator.metrics.Metrics;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.store.Page;
import dev.kula.coordinator.store.PageRequest;
import dev.kula.coordinator.store.Storage;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.Network;
import java.util.List;
import java.util.function.Supplier;

/**
 * {@code /rounds}, {@code /assets}, {@code /health} and {@code /metrics}.
 *
 * @param failures says what is failing in the background, if anything
 */
public record MarketRoutes(Network network, Storage storage, Metrics metrics, Supplier<List<String>> failures) {

    record Health(String status, Bytes32 market) {}

    Reply rounds(Request request) {
        PageRequest page = request.page();
        return Reply.ok(storage.rounds().page(page.cursor(), page.limit()));
    }

    Reply assets() {
        return Reply.ok(new Page<>(network.assets(), null));
    }

    Reply health() {
        storage.ping();
        List<String> failing = failures.get();
        if (!failing.isEmpty()) {
            throw new Refusal(ProblemType.UNAVAILABLE, String.join("; ", failing));
        }
        return Reply.ok(new Health("ok", network.market()));
    }

    Reply scrape() {
        return Reply.ok(new Reply.Text("text/plain; version=0.0.4; charset=utf-8", metrics.scrape()));
    }
}
