package dev.kula.matching.rates;

import dev.kula.matching.Asset;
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

/** Seeded markets with rates. */
final class RandomRateMarkets {
    private static final List<String> NAMES = List.of("P", "Q", "R", "S", "T", "%U");

    private RandomRateMarkets() {}

    /** Every kind of limit, with any decimals, and amounts of up to 255 bits. */
    static Market wild(Random random) {
        int bits = List.of(4, 64, 255).get(random.nextInt(3));
        Supplier<BigInteger> amount = () -> new BigInteger(bits - random.nextInt(bits / 2), random);
        Supplier<BigInteger> min = () -> random.nextInt(8) == 0 ? amount.get() : BigInteger.ZERO;
        List<Asset> assets = NAMES.stream()
                .map(name -> new Asset(
                        name,
                        random.nextInt(19),
                        random.nextInt(4) == 0 ? null : BigDecimal.valueOf(random.nextInt(5000), 2)))
                .toList();
        int worthBits = List.of(2, 20, 128).get(random.nextInt(3));
        Supplier<BigDecimal> worth = () -> new BigDecimal(new BigInteger(worthBits, random), random.nextInt(2));
        List<Offer> offers = new ArrayList<>();
        Map<Holding, BigInteger> holdings = new HashMap<>();
        for (int id = 0; id < 12; id++) {
            List<String> names = new ArrayList<>(NAMES);
            Collections.shuffle(names, random);
            String owner = "O" + random.nextInt(5);
            List<Give> gives = names.subList(0, 1 + random.nextInt(2)).stream()
                    .map(name -> new Give(name, min.get(), amount.get(), worth.get()))
                    .toList();
            List<Want> wants = names.subList(2, 3 + random.nextInt(2)).stream()
                    .map(name -> new Want(
                            name,
                            min.get(),
                            random.nextBoolean() ? null : amount.get(),
                            worth.get(),
                            BigDecimal.valueOf(random.nextInt(4)),
                            0))
                    .toList();
            gives.forEach(give -> holdings.put(new Holding(owner, give.asset()), amount.get()));
            BigDecimal maxWorth = random.nextBoolean() ? null : worth.get().multiply(new BigDecimal(amount.get()));
            Set<String> counterparties = random.nextInt(4) == 0 ? Set.of("O0", "O2", "O3") : null;
            offers.add(new Offer(
                    "o" + id,
                    owner,
                    gives,
                    wants,
                    maxWorth,
                    new BigDecimal(min.get()),
                    counterparties,
                    random.nextInt(3)));
        }
        return new Market(assets, offers, random.nextBoolean() ? holdings : null);
    }

    /** Limit orders on eight tokens of price 1, each asking from 1% less to 2% more. */
    static Market orders(int size, String idPrefix) {
        Random random = new Random(size);
        List<Asset> assets = IntStream.range(0, 8)
                .mapToObj(token -> new Asset("T" + token, 6, BigDecimal.ONE))
                .toList();
        List<Offer> offers = new ArrayList<>();
        for (int id = 0; id < size; id++) {
            int sold = random.nextInt(8);
            Give give = Give.of(
                    "T" + sold,
                    BigInteger.valueOf(random.nextLong(1_000_000, 1_000_000_000)),
                    BigDecimal.valueOf(random.nextInt(99_000, 102_000), 5));
            Want want = Want.of("T" + (sold + random.nextInt(1, 8)) % 8, BigDecimal.ONE);
            offers.add(Offer.of(idPrefix + id, idPrefix + id, List.of(give), List.of(want)));
        }
        return new Market(assets, offers);
    }
}
