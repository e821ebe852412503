package dev.kula.matching.minimums;

import java.util.ArrayList;
import java.util.List;

/** The few items with the highest scores. Of equals, the one offered first stays. */
final class TopScoredItems<T> {
    private record Scored<T>(T item, double score) {}

    private final List<Scored<T>> best = new ArrayList<>();
    private final int size;

    TopScoredItems(int size) {
        this.size = size;
    }

    void offer(T item, double score) {
        int at = best.size();
        while (at > 0 && best.get(at - 1).score < score) {
            at--;
        }
        if (at < size) {
            best.add(at, new Scored<>(item, score));
            if (best.size() > size) {
                best.removeLast();
            }
        }
    }

    /** Best first. */
    List<T> items() {
        return best.stream().map(Scored::item).toList();
    }
}
