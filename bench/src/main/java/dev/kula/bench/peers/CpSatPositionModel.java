package dev.kula.bench.peers;

import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import dev.kula.bench.peers.PossibleLegGraph.Link;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/**
 * One variable for each root, link and position in a cycle: the position-indexed edge formulation of Dickerson,
 * Manlove, Plaut, Sandholm and Trimble (2016), with only the positions that can be reached and can close.
 */
final class CpSatPositionModel {
    private record Position(int offer, int legs) {}

    private final PossibleLegGraph links;
    private final CpSatPackingModel packing;

    CpSatPositionModel(PossibleLegGraph links, CpSatPackingModel packing) {
        this.links = links;
        this.packing = packing;
    }

    void addCyclesOf(int root) {
        Map<Position, LinearExprBuilder> balances = new LinkedHashMap<>();
        Queue<Position> reached = new ArrayDeque<>(List.of(new Position(root, 0)));
        while (!reached.isEmpty()) {
            Position here = reached.remove();
            LinearExprBuilder balance = balances.get(here);
            for (Link link : links.leaving(here.offer())) {
                if (!links.canClose(here.legs(), link)) {
                    continue;
                }
                IntVar amount = packing.send(List.of(link));
                if (balance != null) {
                    balance.addTerm(amount, -1);
                }
                if (link.to() != root) {
                    balances.computeIfAbsent(new Position(link.to(), here.legs() + link.legs()), next -> {
                                reached.add(next);
                                return LinearExpr.newBuilder();
                            })
                            .add(amount);
                }
            }
        }
        balances.values().forEach(packing::requireZero);
    }
}
