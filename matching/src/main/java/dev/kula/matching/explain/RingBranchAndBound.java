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

    private enum RingGoal {
        /** A valid ring with no leg of dust. Tiny offers have the best rates, and would otherwise use up the steps. */
        SIZEABLE,
        VALID,
        VALID_BUT_FOR_MINIMUMS,
        BEST_RATES
    }

    private record BoundedArc(AssetRateGraph.HubArc arc, double beyond) {}

    private record HubAndLegs(int hub, int legs) {}

    private final AssetRateGraph graph;
    private final BestRateBounds bounds;
    private final RingValidator validator;
    private final int maxLegs;
    private final int stepsForAGoal;
    private final Map<HubAndLegs, List<BoundedArc>> branches = new HashMap<>();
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
        for (RingGoal goal : RingGoal.values()) {
            if (goal.compareTo(RingGoal.VALID) > 0 && evidence.isSettled()) {
                return;
            }
            var descent = new DepthFirstWalk(evidence, goal);
            if (descent.reachesGoal(want)) {
                return;
            }
            if (descent.cutShort && goal == RingGoal.BEST_RATES) {
                evidence.doubtRates();
            } else if (descent.cutShort && goal != RingGoal.SIZEABLE) {
                evidence.doubt();
            }
        }
    }

    /** The arcs from a hub that can lead to the target, most promising first. */
    private List<BoundedArc> branchesAt(HubAndLegs fork) {
        return graph.leaving(fork.hub).stream()
                .map(arc -> new BoundedArc(arc, bounds.within(fork.legs, arc.to())))
                .filter(branch -> branch.beyond > Double.NEGATIVE_INFINITY)
                .sorted(Comparator.comparingDouble(branch -> -branch.arc.gain() - branch.beyond))
                .toList();
    }

    /** One search for one goal. Its chain starts at the offer in question. */
    private final class DepthFirstWalk {
        private final ReasonEvidence evidence;
        private final RingGoal goal;
        private final List<RingStep> chain = new ArrayList<>();
        private final long lastStep = work + stepsForAGoal;
        boolean cutShort;

        DepthFirstWalk(ReasonEvidence evidence, RingGoal goal) {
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

        /** Extends the chain by a step, whose give is the next of so many legs and can carry {@code room}. */
        private boolean descend(RingStep step, int hub, int legs, double gain, double room) {
            double beyond = bounds.within(legs, hub);
            boolean tooSmall = goal == RingGoal.SIZEABLE && room < step.sizeable();
            if (tooSmall || !promises(gain + beyond) || !leavesEnough(room + beyond)) {
                return false;
            }
            if (chain.size() == LONGEST_CHAIN) {
                cutShort = true;
                return false;
            }
            chain.add(step);
            int giver = step.offer();
            boolean reached =
                    (hub == bounds.target() && graph.index.mayTrade(giver, evidence.offer, hub) && closes(gain))
                            || branch(giver, new HubAndLegs(hub, legs - graph.index.legsAt(hub)), gain, room);
            chain.removeLast();
            return reached;
        }

        private boolean branch(int giver, HubAndLegs fork, double gain, double room) {
            for (BoundedArc branch : branches.computeIfAbsent(fork, RingBranchAndBound.this::branchesAt)) {
                if (!promises(gain + branch.arc.gain() + branch.beyond)) {
                    return false;
                }
                for (RingStep step : branch.arc.steps()) {
                    if (++work > lastStep) {
                        return false;
                    }
                    if (!promises(gain + step.gain() + branch.beyond)) {
                        break;
                    }
                    int taker = step.offer();
                    double after = roomAfter(step, room);
                    if (after >= 0
                            && graph.index.mayTrade(giver, taker, fork.hub)
                            && !isOnChain(taker)
                            && descend(step, branch.arc.to(), fork.legs, gain + step.gain(), after)) {
                        return true;
                    }
                }
            }
            return false;
        }

        private boolean isOnChain(int offer) {
            for (RingStep step : chain) {
                if (step.offer() == offer) {
                    return true;
                }
            }
            return false;
        }

        private boolean promises(double gain) {
            // Until a ring in hand is known to be short by more than rounding, any other that might pay is tried.
            return gain >= -TOLERANCE || (goal == RingGoal.BEST_RATES && gain > evidence.bestGain() + TOLERANCE);
        }

        /** The most that a step gives when {@code room} can reach it; negative if that breaks a lower limit. */
        private double roomAfter(RingStep step, double room) {
            if (goal == RingGoal.BEST_RATES) {
                return 0;
            }
            double in = Math.min(room, step.mostIn()) + TOLERANCE;
            double out = Math.min(in + step.gain(), step.mostOut()) + TOLERANCE;
            return goal != RingGoal.VALID_BUT_FOR_MINIMUMS && (in < step.leastIn() || out < step.leastOut()) ? -1 : out;
        }

        private boolean leavesEnough(double arriving) {
            if (chain.isEmpty()) {
                return true;
            }
            RingStep first = chain.getFirst();
            return roomAfter(first, arriving) >= (goal == RingGoal.SIZEABLE ? Math.max(0, first.sizeable()) : 0);
        }

        /** Passes the largest amount twice round the ring in floating point, which rules out most dust cheaply. */
        private boolean carriesEnough() {
            double room = Double.POSITIVE_INFINITY;
            double shareOfFloor = 0;
            for (int at = 0; at < 2 * chain.size() && room >= 0; at++) {
                RingStep step = chain.get(at % chain.size());
                room = roomAfter(step, room);
                shareOfFloor += at < chain.size() || givesRelay(step) ? 0 : StrictMath.pow(10, room - step.sizeable());
            }
            return room >= 0 && shareOfFloor >= 1;
        }

        private boolean givesRelay(RingStep step) {
            return graph.index.isRelay(graph.index.hubOf(step.give()));
        }

        private boolean closes(double gain) {
            work += chain.size();
            if (goal != RingGoal.BEST_RATES && !carriesEnough()) {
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
