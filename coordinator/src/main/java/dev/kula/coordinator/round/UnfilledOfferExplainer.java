package dev.kula.coordinator.round;

import dev.kula.matching.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Finds why one round's offers did not fill, a slice at a time, since a large book takes seconds. */
final class UnfilledOfferExplainer {
    private final List<String> offers;
    private final Function<List<String>, Map<String, Reason>> explain;
    private int position;
    private int left;

    /** The offers that were looked at, and the reasons of those among them that wait. */
    record Slice(Set<String> offers, Map<String, Reason> reasons) {}

    /** Begins at {@code start}, where the last survey stopped, so that a busy market still gets round to every offer. */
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
