package dev.kula.matching.minimums;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds cycles through a leader, shortest first. At each hub, only the paths with the most room and the best rates are extended. */
final class LeaderCycleFinder {
    /** Relays included. */
    private static final int MOST_LINKS = 24;

    private static final int CHAINS_PER_HUB = 8;

    private record PathsAtHub(TopScoredItems<PathFromLeader> roomiest, TopScoredItems<PathFromLeader> cheapest) {
        PathsAtHub() {
            this(new TopScoredItems<>(CHAINS_PER_HUB), new TopScoredItems<>(CHAINS_PER_HUB));
        }
    }

    private final PassageIndex market;
    private final LowerBound bound;
    private final int maxLegs;
    private final StepBudget work;
    private List<PathFromLeader> chains;
    private int links = 1;

    LeaderCycleFinder(PassageIndex market, LowerBound bound, int maxLegs, StepBudget work) {
        this.market = market;
        this.bound = bound;
        this.maxLegs = maxLegs;
        this.work = work;
        chains = bound.leader().gives.stream()
                .map(PathFromLeader::from)
                .filter(chain -> chain.room() > 0)
                .toList();
    }

    boolean hasLonger() {
        return !chains.isEmpty() && links < MOST_LINKS && !work.isSpent();
    }

    /** The most promising cycles that are one link longer than the last, best first. */
    List<LeaderCycle> longer(int most) {
        if (links++ > 1) {
            chains = extended();
        }
        TopScoredItems<LeaderCycle> cycles = new TopScoredItems<>(most);
        for (PathFromLeader chain : chains) {
            Map<Integer, List<PassageIndex.Passage>> passages = market.passagesFrom(chain.give().hub);
            for (ScaledLine want : bound.leader().wants) {
                work.spend(1);
                if (want.room() > 0) {
                    follow(chain, passages.getOrDefault(want.hub, List.of()), last -> {
                        if (last.legs() >= 2 && last.reaches(want)) {
                            LeaderCycle cycle = last.closedAt(want);
                            cycles.offer(cycle, promise(cycle));
                        }
                    });
                }
            }
        }
        return cycles.items();
    }

    /** The share of the lower bound that a cycle can carry, marked down if it needs the help of others. */
    double promise(LeaderCycle cycle) {
        double share = Math.min(1, ApproximateMath.over(cycle.carries(), bound.worth()));
        return share
                * (cycle.gains() ? 1 : cycle.gain() / 8)
                * (cycle.fits() ? 1 : 0.1)
                * (bound.isServedBy(cycle) ? 1 : 0.5);
    }

    private List<PathFromLeader> extended() {
        Map<Object, PathsAtHub> arrivals = new LinkedHashMap<>();
        for (PathFromLeader chain : chains) {
            if (work.isSpent()) {
                break;
            }
            for (List<PassageIndex.Passage> passages :
                    market.passagesFrom(chain.give().hub).values()) {
                follow(chain, passages, next -> {
                    // An offer that names its counterparties leads elsewhere than others at its hub.
                    Object place = next.give().offer.terms.counterparties() == null ? next.give().hub : next.give();
                    PathsAtHub here = arrivals.computeIfAbsent(place, key -> new PathsAtHub());
                    here.roomiest.offer(next, next.fits() ? next.room() : -next.least() / next.room());
                    here.cheapest.offer(next, next.rate());
                });
            }
        }
        List<PathFromLeader> kept = new ArrayList<>();
        for (PathsAtHub here : arrivals.values()) {
            Stream.concat(here.roomiest.items().stream(), here.cheapest.items().stream())
                    .distinct()
                    .forEach(kept::add);
        }
        return kept;
    }

    private void follow(PathFromLeader chain, List<PassageIndex.Passage> passages, Consumer<PathFromLeader> arrive) {
        work.spend(passages.size());
        for (PassageIndex.Passage passage : passages) {
            PathFromLeader next = chain.through(passage);
            if (next != null && next.legs() <= maxLegs) {
                arrive.accept(next);
            }
        }
    }
}
