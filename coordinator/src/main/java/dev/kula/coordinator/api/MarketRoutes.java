package dev.kula.coordinator.api;

import dev.kula.coordinator.metrics.Metrics;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.Page;
import dev.kula.coordinator.store.PageRequest;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredBond;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.network.MarketDescription;
import dev.kula.protocol.network.NetworkConfig;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Handles {@code /rounds}, {@code /ids}, {@code /assets}, {@code /network}, {@code /bonds}, {@code /health} and {@code /metrics}.
 *
 * @param failures lists the background tasks that are failing
 */
public record MarketRoutes(
        NetworkConfig network,
        @Nullable BondRequirement bond,
        Storage storage,
        Metrics metrics,
        Supplier<List<String>> failures) {

    record Health(String status, Bytes32 market) {}

    ApiResponse rounds(ApiRequest request) {
        PageRequest page = request.page();
        return ApiResponse.ok(storage.rounds().page(page.cursor(), page.limit()));
    }

    ApiResponse ids(ApiRequest request) {
        return ApiResponse.ok(new Page<>(storage.idPrefixes().offersSwapsAndLocks(request.prefix()), null));
    }

    ApiResponse assets() {
        return ApiResponse.ok(new Page<>(network.assets(), null));
    }

    ApiResponse describe() {
        return ApiResponse.ok(MarketDescription.of(network).withBond(bond));
    }

    ApiResponse bonds(ApiRequest request) {
        Address owner = request.parameter("owner", Address::parse)
                .orElseThrow(() -> RequestRefusedException.malformed("owner", "an address is needed"));
        List<StoredBond> bonds = bond == null ? List.of() : storage.bonds().of(owner, bond.asset());
        return ApiResponse.ok(new Page<>(bonds, null));
    }

    ApiResponse health() {
        storage.ping();
        List<String> failing = failures.get();
        if (!failing.isEmpty()) {
            throw new RequestRefusedException(ProblemType.UNAVAILABLE, String.join("; ", failing));
        }
        return ApiResponse.ok(new Health("ok", network.market()));
    }

    ApiResponse scrape() {
        return ApiResponse.ok(new ApiResponse.Text("text/plain; version=0.0.4; charset=utf-8", metrics.scrape()));
    }
}
