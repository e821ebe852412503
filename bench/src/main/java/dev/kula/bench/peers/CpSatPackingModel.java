package dev.kula.bench.peers;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import dev.kula.bench.peers.IntegerMarket.NumberedLine;
import dev.kula.bench.peers.PossibleLegGraph.Link;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What both CP-SAT models share: amounts sent along links, within every limit, for the most value. */
final class CpSatPackingModel {
    /** Past this, CP-SAT spends minutes before its first answer. */
    private static final int MOST_VARIABLES = 1_000_000;

    private record Limit(long max, LinearExprBuilder use) {}

    private final IntegerMarket book;
    private final CpModel model = new CpModel();
    private final LinearExprBuilder value = LinearExpr.newBuilder();
    private final Map<Integer, Limit> limits = new LinkedHashMap<>();

    CpSatPackingModel(IntegerMarket book) {
        this.book = book;
    }

    /** A new variable: an amount that passes along all of these links. */
    IntVar send(List<Link> links) {
        if (model.getBuilder().getVariablesCount() >= MOST_VARIABLES) {
            throw new UnsupportedMarketException("over a million variables");
        }
        long most = Long.MAX_VALUE;
        long gain = 0;
        for (Link link : links) {
            most = Math.min(most, Math.min(link.give().max(), link.want().max()));
            gain += link.want().gain();
        }
        IntVar amount = model.newIntVar(0, most, "");
        value.addTerm(amount, gain);
        for (Link link : links) {
            use(link.from(), book.capacity(link.from()), amount);
            use(link.give(), amount);
            use(link.want(), amount);
        }
        return amount;
    }

    void requireZero(LinearExprBuilder sum) {
        model.addEquality(sum, 0);
    }

    CpModel finish() {
        limits.values().forEach(limit -> model.addLessOrEqual(limit.use(), limit.max()));
        model.maximize(value);
        return model;
    }

    private void use(NumberedLine line, IntVar amount) {
        if (book.binds(line)) {
            use(line.number(), line.max(), amount);
        }
    }

    private void use(int limit, long max, IntVar amount) {
        limits.computeIfAbsent(limit, absent -> new Limit(max, LinearExpr.newBuilder()))
                .use()
                .add(amount);
    }
}
