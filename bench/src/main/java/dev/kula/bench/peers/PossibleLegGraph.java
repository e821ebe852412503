package dev.kula.bench.peers;

import dev.kula.bench.peers.IntegerMarket.NumberedLine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which offer can pay which. Each cycle is met once, from its root: the offer on it with the most links. */
final class PossibleLegGraph {
    /** A possible leg. A relay counts as 0 legs. */
    record Link(NumberedLine give, NumberedLine want, int legs) {
        int from() {
            return give.offer();
        }

        int to() {
            return want.offer();
        }
    }

    private static final int FAR = Integer.MAX_VALUE / 2;

    private final List<List<Link>> leaving;
    private final List<List<Link>> entering;
    private final boolean[] done;
    private final int[] legsHome;
    private final int cap;

    PossibleLegGraph(IntegerMarket book, int cap) {
        this.cap = cap;
        leaving = Stream.<List<Link>>generate(ArrayList::new).limit(book.size()).toList();
        entering =
                Stream.<List<Link>>generate(ArrayList::new).limit(book.size()).toList();
        done = new boolean[book.size()];
        legsHome = new int[book.size()];
        book.pages()
                .forEach(page -> book.forEachPair(page, (give, want) -> {
                    Link link = new Link(give, want, page.relay() ? 0 : 1);
                    leaving.get(link.from()).add(link);
                    entering.get(link.to()).add(link);
                }));
    }

    void forEachRoot(IntConsumer action) {
        IntStream.range(0, done.length)
                .boxed()
                .sorted(Comparator.comparingLong(offer ->
                        -(long) leaving.get(offer).size() * entering.get(offer).size()))
                .forEachOrdered(root -> {
                    measureWayHome(root);
                    action.accept(root);
                    done[root] = true;
                });
    }

    List<Link> leaving(int offer) {
        return leaving.get(offer);
    }

    /** Whether a path of so many legs from the present root can take this link and still close within the cap. */
    boolean canClose(int legs, Link link) {
        return legs + link.legs() + legsHome[link.to()] <= cap;
    }

    private void measureWayHome(int root) {
        Arrays.fill(legsHome, FAR);
        legsHome[root] = 0;
        Deque<Integer> queue = new ArrayDeque<>(List.of(root));
        while (!queue.isEmpty()) {
            int offer = queue.removeFirst();
            for (Link link : entering.get(offer)) {
                int legs = legsHome[offer] + link.legs();
                if (!done[link.from()] && legs <= cap && legs < legsHome[link.from()]) {
                    legsHome[link.from()] = legs;
                    if (link.legs() == 0) {
                        queue.addFirst(link.from());
                    } else {
                        queue.addLast(link.from());
                    }
                }
            }
        }
    }
}
