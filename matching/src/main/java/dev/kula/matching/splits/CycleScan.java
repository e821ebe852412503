package dev.kula.matching.splits;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds cycles through a leader, shortest first. At each hub only the roomiest and the best-priced chains go on. */
final class CycleScan {
    /** Relays included. */
    private static final int MOST_LINKS = 24;

    private static final int CHAINS_PER_HUB = 8;

    private record Arrivals(Shortlist<Chain> roomiest, Shortlist<Chain> cheapest) {
        Arrivals() {
            this(new Shortlist<>(CHAINS_PER_HUB), new Shortlist<>(CHAINS_PER_HUB));
        }
    }

    private final Book book;
    private final Demand demand;
    private final int maxLegs;
    private final Effort effort;
    private List<Chain> chains;
    private int links = 1;

    CycleScan(Book book, Demand demand, int maxLegs, Effort effort) {
        this.book = book;
        this.demand = demand;
        this.maxLegs = maxLegs;
        this.effort = effort;
        chains = demand.leader().gives.stream()
                .map(Chain::from)
                .filter(chain -> chain.room() > 0)
                .toList();
    }

    boolean hasLonger() {
        return !chains.isEmpty() && links < MOST_LINKS && !effort.isSpent();
    }

    /** The most promising cycles that are one link longer than the last, best first. */
    List<Cycle> longer(int most) {
        if (links++ > 1) {
            chains = extended();
        }
        Shortlist<Cycle> cycles = new Shortlist<>(most);
        for (Chain chain : chains) {
            Map<Integer, List<Book.Passage>> passages = book.passagesFrom(chain.give().hub);
            for (OpenLine want : demand.leader().wants) {
                effort.spend(1);
                if (want.room() > 0) {
                    follow(chain, passages.getOrDefault(want.hub, List.of()), last -> {
                        if (last.legs() >= 2 && last.reaches(want)) {
                            Cycle cycle = last.closedAt(want);
                            cycles.offer(cycle, promise(cycle));
                        }
                    });
                }
            }
        }
        return cycles.items();
    }

    /** The share of the demand that a cycle can carry, marked down if it needs the help of others. */
    double promise(Cycle cycle) {
        double share = Math.min(1, Rough.over(cycle.carries(), demand.worth()));
        return share
                * (cycle.gains() ? 1 : cycle.gain() / 8)
                * (cycle.fits() ? 1 : 0.1)
                * (demand.isServedBy(cycle) ? 1 : 0.5);
    }

    private List<Chain> extended() {
        Map<Object, Arrivals> arrivals = new LinkedHashMap<>();
        for (Chain chain : chains) {
            if (effort.isSpent()) {
                break;
            }
            for (List<Book.Passage> passages :
                    book.passagesFrom(chain.give().hub).values()) {
                follow(chain, passages, next -> {
                    // An offer that names its counterparties leads elsewhere than others at its hub.
                    Object place = next.give().offer.terms.counterparties() == null ? next.give().hub : next.give();
                    Arrivals here = arrivals.computeIfAbsent(place, key -> new Arrivals());
                    here.roomiest.offer(next, next.fits() ? next.room() : -next.least() / next.room());
                    here.cheapest.offer(next, next.rate());
                });
            }
        }
        List<Chain> kept = new ArrayList<>();
        for (Arrivals here : arrivals.values()) {
            Stream.concat(here.roomiest.items().stream(), here.cheapest.items().stream())
                    .distinct()
                    .forEach(kept::add);
        }
        return kept;
    }

    private void follow(Chain chain, List<Book.Passage> passages, Consumer<Chain> arrive) {
        effort.spend(passages.size());
        for (Book.Passage passage : passages) {
            Chain next = chain.through(passage);
            if (next != null && next.legs() <= maxLegs) {
                arrive.accept(next);
            }
        }
    }
}
