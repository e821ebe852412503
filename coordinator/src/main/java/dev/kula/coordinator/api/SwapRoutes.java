package dev.kula.coordinator.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.LockTable;
import dev.kula.coordinator.store.OfferTable;
import dev.kula.coordinator.store.SwapTable;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.swap.JointLayout;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Handles {@code /swaps} and {@code /locks}. */
public record SwapRoutes(SwapTable swaps, LockTable locks, OfferTable offers, AssetCatalog catalog) {
    /** One swap in detail. Lists leave out the improvements, since computing them reads every offer of the swap. */
    record SwapDetail(@JsonUnwrapped SwapView view, Map<String, BigDecimal> improvements, List<Integer> awaited) {}

    /** A joint lock shows its first leg, and the numbers of all. */
    record LockView(
            Bytes32 swap,
            Address sender,
            Address recipient,
            @Nullable List<Integer> jointLegs,
            @JsonUnwrapped SwapView.LegView view) {}

    ApiResponse list(ApiRequest request) {
        return ApiResponse.ok(swaps.page(request.page()).map(this::view));
    }

    ApiResponse get(ApiRequest request) {
        Bytes32 id = request.id();
        SwapState state = swaps.find(id).orElseThrow(() -> RequestRefusedException.notFound("swap", id));
        SwapView swap = view(state);
        Map<String, BigDecimal> improvements = new LinkedHashMap<>();
        swap.proposal().seats().stream()
                .flatMap(seat -> seat.offers().stream())
                .forEach(offer -> offers.find(offer)
                        .flatMap(stored -> swap.proposal().fillOf(offer).improvement(stored.offer()))
                        .ifPresent(percent -> improvements.put(offer.toString(), percent)));
        return ApiResponse.ok(new SwapDetail(swap, improvements, state.awaited()));
    }

    private SwapView view(SwapState swap) {
        return SwapView.of(swap, swaps, locks, catalog);
    }

    ApiResponse lock(ApiRequest request) {
        Bytes32 id = request.id();
        SwapView swap = view(swaps.findByLock(id).orElseThrow(() -> RequestRefusedException.notFound("lock", id)));
        SwapView.LegView leg = swap.legs().stream()
                .filter(each -> id.equals(each.lock()))
                .findFirst()
                .orElseThrow();
        List<Integer> jointLegs = swap.proposal().jointGroups().stream()
                .map(JointLayout.Group::legs)
                .filter(legs -> legs.contains(leg.leg()))
                .findFirst()
                .orElse(null);
        return ApiResponse.ok(new LockView(
                swap.id(), swap.proposal().ownerOf(leg.from()), swap.proposal().ownerOf(leg.to()), jointLegs, leg));
    }
}
