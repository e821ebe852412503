package dev.kula.bench.priorities;

import dev.kula.matching.chaining.Rule;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Map;

/** Learns which rule pays: it tries each once, then favours the highest values, with a bonus for the seldom tried. */
final class Bandit {
    private final Map<Rule, DoubleSummaryStatistics> values = new EnumMap<>(Rule.class);
    private final DoubleSummaryStatistics all = new DoubleSummaryStatistics();

    Rule next() {
        return Arrays.stream(Rule.values())
                .max(Comparator.comparingDouble(this::promise))
                .orElseThrow();
    }

    void learn(Rule rule, double value) {
        values.computeIfAbsent(rule, key -> new DoubleSummaryStatistics()).accept(value);
        all.accept(value);
    }

    /** An upper confidence bound on the rule's best pass, since only the best pass is kept. */
    private double promise(Rule rule) {
        DoubleSummaryStatistics seen = values.get(rule);
        if (seen == null) {
            return Double.POSITIVE_INFINITY;
        }
        double spread = all.getMax() - all.getMin();
        return seen.getMax() + spread * Math.sqrt(Math.log((double) all.getCount()) / (double) seen.getCount()) / 2;
    }
}
