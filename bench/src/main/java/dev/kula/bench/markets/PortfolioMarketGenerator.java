package dev.kula.bench.markets;

import static java.math.BigDecimal.ONE;

import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Markets in which each owner gives up to three assets, in quantity, for up to three others. */
final class PortfolioMarketGenerator {
    private static final int INTRODUCTIONS = 8;
    private static final int REACH = 40;

    private PortfolioMarketGenerator() {}

    static Market linked(int size, RandomGenerator random) {
        List<String> owners = names("P", size);
        List<Set<String>> known =
                Stream.<Set<String>>generate(HashSet::new).limit(size).toList();
        for (int introduction = 0; introduction < size * INTRODUCTIONS; introduction++) {
            int host = introduction % size;
            int guest = (host + 1 + random.nextInt(REACH)) % size;
            known.get(host).add(owners.get(guest));
            known.get(guest).add(owners.get(host));
        }
        return market(owners, new ZipfDistribution(24, 1e6), 1, known::get, random);
    }

    static Market open(int size, RandomGenerator random) {
        return market(names("P", size), new ZipfDistribution(Math.max(20, size / 10), 10), 5, owner -> null, random);
    }

    private static Market market(
            List<String> owners,
            ZipfDistribution popularity,
            int topWeight,
            IntFunction<@Nullable Set<String>> counterparties,
            RandomGenerator random) {
        List<String> assets = names("A", popularity.size());
        List<Offer> offers = new ArrayList<>();
        for (String owner : owners) {
            int given = random.nextInt(1, 4);
            List<Give> gives = new ArrayList<>();
            List<Want> wants = new ArrayList<>();
            for (int asset : popularity.drawDistinct(given + random.nextInt(1, 4), random)) {
                BigInteger max = BigInteger.valueOf(random.nextInt(1, 101));
                if (gives.size() < given) {
                    gives.add(Give.of(assets.get(asset), max, ONE));
                } else {
                    BigDecimal weight = BigDecimal.valueOf(1L + random.nextInt(topWeight));
                    wants.add(new Want(assets.get(asset), BigInteger.ZERO, max, ONE, weight, 0));
                }
            }
            BigDecimal maxWorth = BigDecimal.valueOf(random.nextInt(10, 151));
            offers.add(new Offer(
                    owner, owner, gives, wants, maxWorth, BigDecimal.ZERO, counterparties.apply(offers.size()), 0));
        }
        return new Market(List.of(), offers);
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
    }
}
