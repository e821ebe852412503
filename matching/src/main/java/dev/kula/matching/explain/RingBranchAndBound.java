package dev.kula.matching.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Goes through the rings that reach an offer by one want, depth first, leaving out those that the bounds rule out. */
final class RingBranchAndBound {
    private static final double TOLERANCE = 1e-9;
    private static final int LONGEST_CHAIN = 200;

    /** Up to here, short rings are tried before long ones. */
    private static final int SHORT_RING = 8;

    private enum Goal {
        /** Valid with no leg of dust. Dust has the best rates, and would otherwise use up the steps. */
        SIZEABLE,
        VALID,
        VALID_BUT_FOR_MINIMUMS,
        BEST_RATES
    }

    private record Branch(AssetRateGraph.HubArc arc, double beyond) {}

    private record Fork(int hub, int legs) {}

    private final AssetRateGraph graph;
    private final BestRateBounds bounds;
    private final RingValidator validator;
    private final int maxLegs;
    private final int stepsForAGoal;
    private final Map<Fork, List<Branch>> branches = new HashMap<>();
    private long work;

    RingBranchAndBound(
            AssetRateGraph graph, BestRateBounds bounds, RingValidator validator, int maxLegs, int stepsForAGoal) {
        this.stepsForAGoal = stepsForAGoal;
        this.graph = graph;
        this.bounds = bounds;
        this.validator = validator;
        this.maxLegs = maxLegs;
    }

    long work() {
        return work;
    }

    void examine(ReasonEvidence evidence, int want) {
        for (Goal goal : Goal.values()) {
            if (goal.compareTo(Goal.VALID) > 0 && evidence.isSettled()) {
                return;
            }
            var descent = new Descent(evidence, goal);
            if (descent.reachesGoal(want)) {
                return;
            }
            if (descent.cutShort && goal == Goal.BEST_RATES) {
                evidence.doubtRates();
            } else if (descent.cutShort && goal != Goal.SIZEABLE) {
                evidence.doubt();
            }
        }
    }

    /** The arcs from a hub that can lead to the target, most promising first. */
    private List<Branch> branchesAt(Fork fork) {
        return graph.leaving(fork.hub).stream()
                .map(arc -> new Branch(arc, bounds.within(fork.legs, arc.to())))
                .filter(branch -> branch.beyond > Double.NEGATIVE_INFINITY)
                .sorted(Comparator.comparingDouble(branch -> -branch.arc.gain() - branch.beyond))
                .toList();
    }

    /** One search for one goal. Its chain starts at the offer in question. */
    private final class Descent {
        private final ReasonEvidence evidence;
        private final Goal goal;
        private final List<RingStep> chain = new ArrayList<>();
        private final long lastStep = work + stepsForAGoal;
        boolean cutShort;

        Descent(ReasonEvidence evidence, Goal goal) {
            this.evidence = evidence;
            this.goal = goal;
        }

        boolean reachesGoal(int want) {
            List<RingStep> starts = graph.stepsFrom(want);
            int legs = 1;
            while (legs < maxLegs && work <= lastStep) {
                legs = legs < SHORT_RING ? legs + 1 : maxLegs;
                for (RingStep start : starts) {
                    int hub = graph.index.hubOf(start.give());
                    double room = roomAfter(start, Double.POSITIVE_INFINITY);
                    if (room >= 0 && descend(start, hub, legs, start.gain(), room)) {
                        return true;
                    }
                }
            }
            cutShort |= work > lastStep;
            return false;
        }

        /** Extends the chain by a move, whose give is the next of so many legs and can carry {@code room}. */
        private boolean descend(RingStep move, int hub, int legs, double gain, double room) {
            double beyond = bounds.within(legs, hub);
            boolean tooSmall = goal == Goal.SIZEABLE && room < move.sizeable();
            if (tooSmall || !promises(gain + beyond) || !leavesEnough(room + beyond)) {
                return false;
            }
            if (chain.size() == LONGEST_CHAIN) {
                cutShort = true;
                return false;
            }
            chain.add(move);
            int giver = move.offer();
            boolean reached =
                    (hub == bounds.target() && graph.index.mayTrade(giver, evidence.offer, hub) && closes(gain))
                            || branch(giver, new Fork(hub, legs - graph.index.legsAt(hub)), gain, room);
            chain.removeLast();
            return reached;
        }

        private boolean branch(int giver, Fork fork, double gain, double room) {
            for (Branch branch : branches.computeIfAbsent(fork, RingBranchAndBound.this::branchesAt)) {
                if (!promises(gain + branch.arc.gain() + branch.beyond)) {
                    return false;
                }
                for (RingStep move : branch.arc.steps()) {
                    if (++work > lastStep) {
                        return false;
                    }
                    if (!promises(gain + move.gain() + branch.beyond)) {
                        break;
                    }
                    int taker = move.offer();
                    double after = roomAfter(move, room);
                    if (after >= 0
                            && graph.index.mayTrade(giver, taker, fork.hub)
                            && !isOnChain(taker)
                            && descend(move, branch.arc.to(), fork.legs, gain + move.gain(), after)) {
                        return true;
                    }
                }
            }
            return false;
        }

        private boolean isOnChain(int offer) {
            for (RingStep move : chain) {
                if (move.offer() == offer) {
                    return true;
                }
            }
            return false;
        }

        private boolean promises(double gain) {
            // Until a ring in hand is known to be short by more than rounding, any other that might pay is tried.
            return gain >= -TOLERANCE || (goal == Goal.BEST_RATES && gain > evidence.bestGain() + TOLERANCE);
        }

        /** The most that a move gives when {@code room} can reach it; negative if that breaks a lower limit. */
        private double roomAfter(RingStep move, double room) {
            if (goal == Goal.BEST_RATES) {
                return 0;
            }
            double in = Math.min(room, move.mostIn()) + TOLERANCE;
            double out = Math.min(in + move.gain(), move.mostOut()) + TOLERANCE;
            return goal != Goal.VALID_BUT_FOR_MINIMUMS && (in < move.leastIn() || out < move.leastOut()) ? -1 : out;
        }

        private boolean leavesEnough(double arriving) {
            if (chain.isEmpty()) {
                return true;
            }
            RingStep first = chain.getFirst();
            return roomAfter(first, arriving) >= (goal == Goal.SIZEABLE ? Math.max(0, first.sizeable()) : 0);
        }

        /** Sends the most it can twice round the ring, which rules out most dust without exact arithmetic. */
        private boolean carriesEnough() {
            double room = Double.POSITIVE_INFINITY;
            double shareOfFloor = 0;
            for (int step = 0; step < 2 * chain.size() && room >= 0; step++) {
                RingStep move = chain.get(step % chain.size());
                room = roomAfter(move, room);
                shareOfFloor +=
                        step < chain.size() || givesRelay(move) ? 0 : StrictMath.pow(10, room - move.sizeable());
            }
            return room >= 0 && shareOfFloor >= 1;
        }

        private boolean givesRelay(RingStep move) {
            return graph.index.isRelay(graph.index.hubOf(move.give()));
        }

        private boolean closes(double gain) {
            work += chain.size();
            if (goal != Goal.BEST_RATES && !carriesEnough()) {
                return false;
            }
            if (!promises(gain) || chain.stream().allMatch(this::givesRelay)) {
                return false;
            }
            work += RingValidator.STEPS_OF_A_RING;
            int[] ring = RingStep.ring(chain);
            return switch (goal) {
                case SIZEABLE, VALID -> {
                    boolean valid = validator.admit(ring);
                    cutShort |= !valid && validator.mightAdmit(ring);
                    yield valid;
                }
                case VALID_BUT_FOR_MINIMUMS -> {
                    boolean fits = validator.fitsWithoutMinimums(ring);
                    if (fits) {
                        evidence.heldByMinimum();
                    }
                    yield fits;
                }
                case BEST_RATES -> {
                    evidence.saw(graph.index, chain, gain);
                    yield evidence.pays();
                }
            };
        }
    }
}
