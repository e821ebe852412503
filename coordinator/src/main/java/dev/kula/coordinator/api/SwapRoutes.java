package dev.kula.coordinator.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.store.LockTable;
import dev.kula.coordinator.store.SwapTable;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;

/** {@code /swaps} and {@code /locks}. */
public record SwapRoutes(SwapTable swaps, LockTable locks) {

    record LockView(
            Bytes32 swap,
            Address sender,
            Address recipient,
            @JsonUnwrapped SwapView.LegView view) {}

    Reply list(Request request) {
        return Reply.ok(swaps.page(request.page(SwapState.LABELS)).map(swap -> SwapView.of(swap, locks)));
    }

    Reply get(Request request) {
        Bytes32 id = request.id();
        return Reply.ok(SwapView.of(swaps.find(id).orElseThrow(() -> Refusal.notFound("swap", id)), locks));
    }

    Reply lock(Request request) {
        Bytes32 id = request.id();
        SwapView swap = SwapView.of(swaps.findByLock(id).orElseThrow(() -> Refusal.notFound("lock", id)), locks);
        SwapView.LegView leg = swap.legs().stream()
                .filter(each -> id.equals(each.lock()))
                .findFirst()
                .orElseThrow();
        return Reply.ok(new LockView(
                swap.id(), swap.proposal().ownerOf(leg.from()), swap.proposal().ownerOf(leg.to()), leg));
    }
}
