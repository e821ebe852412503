package dev.kula.coordinator.round;

import dev.kula.matching.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Explains why one round's offers did not fill. It works a slice at a time, since a large book takes seconds. */
final class UnfilledOfferExplainer {
    private final List<String> offers;
    private final Function<List<String>, Map<String, Reason>> explain;
    private int position;
    private int left;

    /** The offers that were examined, and a reason for each of them that is unfilled. */
    record Slice(Set<String> offers, Map<String, Reason> reasons) {}

    /**
     * Begins at {@code start}, where the last explainer stopped, so that every offer is reached even in a busy market.
     */
    UnfilledOfferExplainer(List<String> offers, int start, Function<List<String>, Map<String, Reason>> explain) {
        this.offers = offers;
        this.explain = explain;
        this.position = start < offers.size() ? start : 0;
        this.left = offers.size();
    }

    Slice next(int most) {
        List<String> slice = new ArrayList<>();
        for (; left > 0 && slice.size() < most; left--) {
            slice.add(offers.get(position));
            position = (position + 1) % offers.size();
        }
        return new Slice(Set.copyOf(slice), slice.isEmpty() ? Map.of() : explain.apply(slice));
    }

    boolean isDone() {
        return left == 0;
    }

    int position() {
        return position;
    }
}
