package dev.kula.matching.flow;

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

/** Seeded one-for-one markets with relays, counterparties, and owners on both sides of an asset. */
final class RandomBarterMarkets {
    private static final List<String> ASSETS = List.of("P", "Q", "R", "S", "%U");

    /** The rules that a market has beyond those of every market here. */
    enum Rules {
        PLAIN,
        HOLDINGS,
        HOLDINGS_AND_MINIMUMS
    }

    private RandomBarterMarkets() {}

    static Market of(long seed, int size, int most, Rules rules) {
        Random random = new Random(seed);
        List<Offer> offers = new ArrayList<>();
        Map<Holding, BigInteger> holdings = new HashMap<>();
        boolean named = random.nextBoolean();
        boolean minimums = rules == Rules.HOLDINGS_AND_MINIMUMS;
        for (int id = 0; id < size; id++) {
            List<String> names = new ArrayList<>(ASSETS);
            Collections.shuffle(names, random);
            String owner = "O" + random.nextInt(4);
            BigDecimal worth = BigDecimal.valueOf(1 + random.nextInt(3));
            List<Give> gives = new ArrayList<>();
            for (String name : names.subList(0, 1 + random.nextInt(2))) {
                gives.add(new Give(name, minimums ? upTo(random, 2) : BigInteger.ZERO, upTo(random, most), worth));
                holdings.put(new Holding(owner, name), upTo(random, most));
            }
            List<Want> wants = new ArrayList<>();
            for (String name : names.subList(2, 3 + random.nextInt(2))) {
                BigInteger max = random.nextBoolean() ? null : upTo(random, most);
                BigDecimal weight = BigDecimal.valueOf(random.nextInt(4) == 0 ? random.nextInt(300) : 10, 1);
                wants.add(new Want(
                        name, BigInteger.ZERO, max, worth, weight, (long) random.nextInt(3) * random.nextInt(40)));
            }
            BigDecimal maxWorth = random.nextBoolean() ? null : worth.multiply(new BigDecimal(upTo(random, most)));
            Set<String> counterparties =
                    named && random.nextInt(3) == 0 ? Set.of("O" + random.nextInt(2), "O2", "nobody") : null;
            offers.add(new Offer(
                    "o" + id, owner, gives, wants, maxWorth, BigDecimal.ZERO, counterparties, random.nextInt(2)));
        }
        return new Market(List.of(), offers, rules == Rules.PLAIN ? null : holdings);
    }

    /** The same market with every limit so many times larger, and a price on asset P. */
    static Market scaled(Market market, BigInteger times, BigDecimal price) {
        List<Offer> offers = market.offers().stream()
                .map(offer -> new Offer(
                        offer.id(),
                        offer.owner(),
                        offer.gives().stream()
                                .map(give -> Give.of(give.asset(), give.max().multiply(times), give.worth()))
                                .toList(),
                        offer.wants().stream()
                                .map(want -> new Want(
                                        want.asset(),
                                        want.min(),
                                        want.max() == null ? null : want.max().multiply(times),
                                        want.worth(),
                                        want.weight(),
                                        want.cost()))
                                .toList(),
                        offer.maxWorth() == null ? null : offer.maxWorth().multiply(new BigDecimal(times)),
                        offer.minWorth(),
                        offer.counterparties(),
                        offer.priority()))
                .toList();
        return new Market(
                ASSETS.stream()
                        .map(name -> new Asset(name, 0, name.equals("P") ? price : null))
                        .toList(),
                offers);
    }

    private static BigInteger upTo(Random random, int most) {
        return BigInteger.valueOf(1 + random.nextInt(most));
    }
}
