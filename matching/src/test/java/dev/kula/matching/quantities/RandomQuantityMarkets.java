package dev.kula.matching.quantities;

import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Seeded one-for-one markets that use every kind of limit. */
final class RandomQuantityMarkets {
    private RandomQuantityMarkets() {}

    static Market market(Random random, int size, int assets, Supplier<BigInteger> amount) {
        List<String> names = new ArrayList<>(List.of("%R"));
        IntStream.range(0, assets).forEach(asset -> names.add("A" + asset));
        int owners = size * 3 / 4;
        Supplier<BigInteger> min = () -> random.nextInt(12) == 0 ? amount.get() : BigInteger.ZERO;
        Supplier<BigInteger> limit = () -> random.nextBoolean() ? null : amount.get();
        List<Offer> offers = new ArrayList<>();
        Map<Holding, BigInteger> holdings = new HashMap<>();
        for (int id = 0; id < size; id++) {
            Collections.shuffle(names, random);
            String owner = "O" + random.nextInt(owners);
            BigDecimal worth = BigDecimal.valueOf(1 + random.nextInt(3));
            List<Give> gives = names.subList(0, 1 + random.nextInt(2)).stream()
                    .map(name -> new Give(name, min.get(), amount.get(), worth))
                    .toList();
            List<Want> wants = names.subList(2, 3 + random.nextInt(2)).stream()
                    .map(name ->
                            new Want(name, min.get(), limit.get(), worth, BigDecimal.valueOf(1 + random.nextInt(4)), 0))
                    .toList();
            gives.forEach(give -> holdings.put(new Holding(owner, give.asset()), amount.get()));
            BigDecimal maxWorth = random.nextBoolean() ? null : new BigDecimal(amount.get()).multiply(worth);
            BigDecimal minWorth = new BigDecimal(min.get());
            Set<String> counterparties = random.nextInt(3) > 0
                    ? null
                    : Set.copyOf(random.ints(owners, 0, owners)
                            .mapToObj(other -> "O" + other)
                            .toList());
            offers.add(new Offer("o" + id, owner, gives, wants, maxWorth, minWorth, counterparties, 0));
        }
        return new Market(List.of(), offers, random.nextBoolean() ? holdings : null);
    }
}
