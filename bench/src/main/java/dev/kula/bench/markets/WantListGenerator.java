package dev.kula.bench.markets;

import static java.math.BigDecimal.ONE;

import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Want lists as people write them: an owner covets some titles, and gives an item only for one about as good. */
final class WantListGenerator {
    private static final int ITEMS_AN_OWNER = 8;

    /** Titles are numbered from the most coveted down. */
    private record Item(String id, String owner, int title) {}

    private WantListGenerator() {}

    static Market generate(int size, RandomGenerator random) {
        var titles = new ZipfDistribution(Math.max(2, size / 2), Math.max(1, size / 20));
        List<Item> items = IntStream.range(0, size)
                .mapToObj(item -> new Item(
                        "I" + item, "U" + random.nextInt(2 + size / ITEMS_AN_OWNER), random.nextInt(titles.size())))
                .toList();
        Map<Integer, List<Item>> copies = items.stream().collect(Collectors.groupingBy(Item::title));
        List<Offer> offers = new ArrayList<>();
        items.stream().collect(Collectors.groupingBy(Item::owner)).forEach((owner, owned) -> {
            List<Item> coveted = new ArrayList<>();
            for (int title : titles.drawDistinct(random.nextInt(3, 30), random)) {
                List<String> others = copies.getOrDefault(title, List.of()).stream()
                        .filter(copy -> !copy.owner().equals(owner))
                        .map(Item::id)
                        .toList();
                if (others.size() == 1) {
                    coveted.add(new Item(others.getFirst(), owner, title));
                } else if (others.size() > 1) {
                    Item dummy = new Item("%T" + title + "@" + owner, owner, title);
                    offers.add(offer(dummy, others));
                    coveted.add(dummy);
                }
            }
            for (Item item : owned) {
                offers.add(offer(
                        item,
                        coveted.stream()
                                .filter(other -> other.title() <= 2 * item.title() && random.nextBoolean())
                                .map(Item::id)
                                .toList()));
            }
        });
        return new Market(List.of(), offers);
    }

    private static Offer offer(Item item, List<String> wanted) {
        List<Give> gives = List.of(Give.of(item.id(), BigInteger.ONE, ONE));
        List<Want> wants = wanted.stream()
                .map(asset -> new Want(asset, BigInteger.ZERO, BigInteger.ONE, ONE, ONE, 0))
                .toList();
        return new Offer(item.id(), item.owner(), gives, wants, ONE, BigDecimal.ZERO, null, 0);
    }
}
