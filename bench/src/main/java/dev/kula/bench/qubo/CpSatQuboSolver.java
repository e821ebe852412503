package dev.kula.bench.qubo;

import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import dev.kula.agent.qubo.Qubo;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves a QUBO with integer weights by OR-Tools' CP-SAT on every core, with one variable for each product of two bits.
 */
enum CpSatQuboSolver {
    DEFAULTS,
    /** Its neighbourhood searches alone, with no presolve, which do far better on a dense problem. */
    NEIGHBOURHOODS;

    /** Building the model does not count against the limit. With no solution in time, no bit is set. */
    BitSet minimise(Qubo qubo, Duration limit) {
        Loader.loadNativeLibraries();
        var model = new CpModel();
        List<BoolVar> bits =
                Stream.generate(() -> model.newBoolVar("")).limit(qubo.size()).toList();
        LinearExprBuilder energy = LinearExpr.newBuilder();
        for (Qubo.Term term : qubo.terms()) {
            energy.addTerm(
                    product(model, bits.get(term.first()), bits.get(term.second())),
                    term.weight().longValueExact());
        }
        model.minimize(energy);
        var solver = new CpSolver();
        solver.getParameters()
                .setMaxTimeInSeconds(limit.toNanos() / 1e9)
                .setCpModelPresolve(this == DEFAULTS)
                .setUseLnsOnly(this == NEIGHBOURHOODS);

        CpSolverStatus status = solver.solve(model);
        var found = new BitSet();
        switch (status) {
            case OPTIMAL, FEASIBLE ->
                IntStream.range(0, qubo.size())
                        .filter(bit -> solver.booleanValue(bits.get(bit)))
                        .forEach(found::set);
            case UNKNOWN -> {}
            default -> throw new IllegalStateException("CP-SAT answers " + status + ": " + model.validate());
        }
        return found;
    }

    private static BoolVar product(CpModel model, BoolVar first, BoolVar second) {
        if (first.getIndex() == second.getIndex()) {
            return first;
        }
        BoolVar both = model.newBoolVar("");
        model.addImplication(both, first);
        model.addImplication(both, second);
        model.addBoolOr(new Literal[] {first.not(), second.not(), both});
        return both;
    }
}
