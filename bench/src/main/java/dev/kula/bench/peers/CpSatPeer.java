package dev.kula.bench.peers;

import com.google.ortools.Loader;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverSolutionCallback;
import com.google.ortools.sat.CpSolverStatus;
import dev.kula.matching.Market;
import java.time.Duration;
import java.util.function.DoubleConsumer;

/** The most value under a cap, by OR-Tools' CP-SAT on every core. It is not asked for the least cost. */
public enum CpSatPeer {
    CYCLES,
    POSITIONS;

    /**
     * Searches until it has a proof, or the limit has passed.
     *
     * @param limit counts from this call, so building the model is part of it
     * @param listener hears the value of each better solution
     */
    public PeerResult solve(Market market, int cap, Duration limit, DoubleConsumer listener) {
        Loader.loadNativeLibraries();
        long started = System.nanoTime();
        CpModel model = model(new IntegerMarket(market), cap);
        long built = System.nanoTime();
        CpSolver solver = new CpSolver();
        // These models have tight relaxations. The full one, met at once, is several times faster than the defaults.
        solver.getParameters()
                .addSubsolvers("max_lp")
                .setCpModelPresolve(false)
                .setCpModelProbingLevel(0)
                .setSymmetryLevel(0)
                .setNumWorkers(Runtime.getRuntime().availableProcessors())
                .setMaxTimeInSeconds(Math.max(0, limit.toNanos() - (built - started)) / 1e9);
        CpSolverStatus status = solver.solve(model, new CpSolverSolutionCallback() {
            @Override
            public void onSolutionCallback() {
                listener.accept(objectiveValue());
            }
        });
        Duration solveCall = Duration.ofNanos(System.nanoTime() - built);
        return switch (status) {
            case OPTIMAL, FEASIBLE ->
                new PeerResult(Math.round(solver.objectiveValue()), status == CpSolverStatus.OPTIMAL, solveCall);
            case UNKNOWN -> new PeerResult(0, false, solveCall);
            default -> throw new IllegalStateException("CP-SAT answers " + status + ": " + model.validate());
        };
    }

    private CpModel model(IntegerMarket book, int cap) {
        PossibleLegGraph links = new PossibleLegGraph(book, cap);
        CpSatPackingModel packing = new CpSatPackingModel(book);
        links.forEachRoot(
                switch (this) {
                    case CYCLES -> new CpSatCycleModel(links, packing)::addCyclesOf;
                    case POSITIONS -> new CpSatPositionModel(links, packing)::addCyclesOf;
                });
        return packing.finish();
    }
}
