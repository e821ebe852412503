package dev.kula.bench.markets;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Limit orders on 60 tokens, each asking from 1% less to 2% more than the reference price. */
final class LimitOrderGenerator {
    private static final ZipfDistribution TOKENS = new ZipfDistribution(60, 2.5);
    private static final List<Integer> DECIMALS = List.of(18, 6, 18, 8);
    private static final MathContext DIGITS = new MathContext(10);

    private LimitOrderGenerator() {}

    static Market generate(int size, RandomGenerator random) {
        List<Asset> assets = new ArrayList<>();
        for (int token = 0; token < TOKENS.size(); token++) {
            assets.add(new Asset(
                    "T" + token, DECIMALS.get(token % DECIMALS.size()), powerOfTen(random.nextDouble(-2, 4))));
        }
        List<Offer> offers = new ArrayList<>();
        for (int order = 0; order < size; order++) {
            List<Integer> pair = TOKENS.drawDistinct(2, random);
            Asset sold = assets.get(pair.getFirst());
            Asset bought = assets.get(pair.getLast());
            BigInteger max = powerOfTen(random.nextDouble(2, 5))
                    .divide(sold.unitPrice(), DIGITS)
                    .toBigInteger();
            BigDecimal worth = sold.unitPrice().multiply(BigDecimal.valueOf(random.nextDouble(0.99, 1.02)), DIGITS);
            String owner = "P" + order;
            offers.add(Offer.of(
                    owner,
                    owner,
                    List.of(Give.of(sold.name(), max, worth)),
                    List.of(Want.of(bought.name(), bought.unitPrice()))));
        }
        return new Market(assets, offers);
    }

    private static BigDecimal powerOfTen(double exponent) {
        return BigDecimal.valueOf(StrictMath.pow(10, exponent)).round(DIGITS);
    }
}
