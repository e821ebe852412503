package dev.kula.matching.partition;

import static java.math.BigDecimal.ONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Progress;
import dev.kula.matching.Want;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartitionedSearchTest {
    private static final Duration LIMIT = Duration.ofSeconds(100);

    private final AtomicLong now = new AtomicLong();
    private final List<Progress> progress = new ArrayList<>();

    @Test
    void whatLiesOnNoCycleIsPrunedAndTheRestFallsIntoParts() {
        List<Offer> offers = new ArrayList<>(ring("A", 2));
        offers.addAll(ring("B", 3));
        offers.add(offer("oneWay", "A0", "B0"));
        offers.add(offer("deadEnd", "Z", "A0"));

        assertThat(MarketPartition.parts(ledger(offers), line -> true))
                .map(part -> IntStream.range(0, part.index().offers())
                        .mapToObj(offer -> part.index().offer(offer).id())
                        .toList())
                .containsExactly(List.of("A0", "A1"), List.of("B0", "B1", "B2"));
    }

    @Test
    void valuesAndBoundsAreSummedOverTheParts() {
        Search search = (part, options, budget) -> {
            budget.report(1, BigDecimal.valueOf(part.index().offers()));
            return new SearchResult(List.of(), BigDecimal.valueOf(part.index().offers()));
        };

        assertThat(run(search, 2, 3, 4).bound()).isEqualByComparingTo("9");
        assertThat(progress).map(Progress::value).containsExactly(1.0, 2.0, 3.0);
        assertThat(progress.getFirst().bound()).isNull();
        assertThat(progress.getLast().bound()).isEqualByComparingTo("9");
    }

    @Test
    void aLargePartMayUseTheWholeLimitAndASmallOneStopsWhenItsWorkIsDone() {
        Map<Integer, TimeBudget> budgets = new ConcurrentHashMap<>();

        run(
                (part, options, budget) -> {
                    budgets.put(part.index().offers(), budget);
                    return new SearchResult(List.of(), null);
                },
                2,
                3,
                1000);

        assertThat(budgets.get(1000).usesAllItsTime()).isTrue();
        assertThat(budgets.get(2).usesAllItsTime()).isFalse();
        now.set(LIMIT.toNanos() / 2);
        assertThat(budgets.get(1000).spent()).isEqualTo(0.5);
        now.set(LIMIT.toNanos());
        assertThat(budgets.values()).allMatch(TimeBudget::isOver);
    }

    @Test
    void manyEqualPartsEachGetAShareOfTheLimit() {
        List<TimeBudget> budgets = new CopyOnWriteArrayList<>();
        int[] sizes = new int[100 * Runtime.getRuntime().availableProcessors()];
        Arrays.fill(sizes, 2);

        run(
                (part, options, budget) -> {
                    budgets.add(budget);
                    return new SearchResult(List.of(), null);
                },
                sizes);

        assertThat(budgets).hasSameSizeAs(sizes).noneMatch(TimeBudget::isOver);
        now.set(LIMIT.toNanos() / 10);
        assertThat(budgets.getFirst().isOver()).isTrue();
    }

    @Test
    void aFaultInAnyPartReachesTheCaller() {
        Search search = (part, options, budget) -> {
            throw new IllegalStateException("broken");
        };

        assertThatThrownBy(() -> run(search, 2, 3, 4))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("broken");
    }

    private SearchResult run(Search search, int... ringSizes) {
        List<Offer> offers = IntStream.range(0, ringSizes.length)
                .boxed()
                .flatMap(part -> ring("P" + part + "-", ringSizes[part]).stream())
                .toList();
        return new PartitionedSearch(search)
                .run(ledger(offers), Options.DEFAULT, TimeBudget.of(LIMIT, now::get, progress::add));
    }

    private static CapacityLedger ledger(List<Offer> offers) {
        return CapacityLedger.of(new Market(List.of(), offers));
    }

    private static List<Offer> ring(String name, int size) {
        return IntStream.range(0, size)
                .mapToObj(at -> offer(name + at, name + at, name + (at + 1) % size))
                .toList();
    }

    private static Offer offer(String id, String gives, String wants) {
        return Offer.of(id, id, List.of(Give.of(gives, BigInteger.ONE, ONE)), List.of(Want.of(wants, ONE)));
    }
}
