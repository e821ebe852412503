package dev.kula.bench.peers;

import com.google.ortools.Loader;
import com.google.ortools.graph.MinCostFlow;
import com.google.ortools.graph.MinCostFlowBase;
import dev.kula.bench.peers.PeerFlowNetwork.Arc;
import dev.kula.matching.Market;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.flow.mincost.CapacityScalingMinimumCostFlow;
import org.jgrapht.alg.flow.mincost.MinimumCostFlowProblem.MinimumCostFlowProblemImpl;
import org.jgrapht.graph.DirectedWeightedMultigraph;

/** The optimum with no cap. A peer stops at the flow: it is not asked for swaps, nor for the most owners trading. */
public final class MinCostFlowPeers {
    private MinCostFlowPeers() {}

    public static PeerResult orTools(Market market) {
        Loader.loadNativeLibraries();
        PeerFlowNetwork network = PeerFlowNetwork.of(market);
        List<Arc> arcs = network.arcs();
        MinCostFlow flow = new MinCostFlow(network.nodes(), arcs.size());
        try {
            arcs.forEach(
                    arc -> flow.addArcWithCapacityAndUnitCost(arc.tail(), arc.head(), arc.capacity(), arc.price()));
            long started = System.nanoTime();
            MinCostFlowBase.Status status = flow.solve();
            Duration solveCall = Duration.ofNanos(System.nanoTime() - started);
            if (status != MinCostFlowBase.Status.OPTIMAL) {
                throw new UnsupportedMarketException("OR-Tools answers " + status);
            }
            long value = IntStream.range(0, arcs.size())
                    .filter(arc -> arcs.get(arc).gain() > 0)
                    .mapToLong(arc -> flow.getFlow(arc) * arcs.get(arc).gain())
                    .sum();
            return new PeerResult(value, true, solveCall);
        } finally {
            flow.delete();
        }
    }

    public static PeerResult jGraphT(Market market) {
        PeerFlowNetwork network = PeerFlowNetwork.of(market);
        List<Arc> arcs = network.arcs();
        Graph<Integer, Integer> graph = new DirectedWeightedMultigraph<>(null, null);
        IntStream.range(0, network.nodes()).forEach(graph::addVertex);
        for (int index = 0; index < arcs.size(); index++) {
            Arc arc = arcs.get(index);
            if (Math.abs(arc.price()) >= CapacityScalingMinimumCostFlow.COST_INF
                    || arc.capacity() >= CapacityScalingMinimumCostFlow.CAP_INF) {
                throw new UnsupportedMarketException("the market has numbers past JGraphT's range");
            }
            graph.addEdge(arc.tail(), arc.head(), index);
            graph.setEdgeWeight(index, (double) arc.price());
        }
        var problem = new MinimumCostFlowProblemImpl<>(
                graph, node -> 0, arc -> (int) arcs.get(arc).capacity());
        long started = System.nanoTime();
        var flow = new CapacityScalingMinimumCostFlow<Integer, Integer>().getMinimumCostFlow(problem);
        Duration solveCall = Duration.ofNanos(System.nanoTime() - started);
        long value = IntStream.range(0, arcs.size())
                .mapToLong(arc -> Math.round(flow.getFlow(arc)) * arcs.get(arc).gain())
                .sum();
        return new PeerResult(value, true, solveCall);
    }
}
