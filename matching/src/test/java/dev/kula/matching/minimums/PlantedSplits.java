package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A market built around one split, in which every seller is needed in full. */
final class PlantedSplits {
    private static final BigInteger UNLIMITED = ONE.shiftLeft(256).subtract(ONE);

    private final Random random;
    private final List<Offer> offers = new ArrayList<>();
    private final Map<Holding, BigInteger> holdings = new HashMap<>();
    /** The value of one base unit of each asset. */
    private final Map<String, BigInteger> units = new LinkedHashMap<>();

    private final int surplus;
    int legs;

    /** The demand is {@code excess} base units more than the sellers have. */
    PlantedSplits(long seed, int excess) {
        random = new Random(seed);
        surplus = random.nextBoolean() ? 0 : random.nextInt(50);
        int sellers = 2 + random.nextInt(4);
        BigInteger lot = newAsset("PAID").multiply(newAsset("BOUGHT"));
        int bits = List.of(3, 40, 140).get(random.nextInt(3));
        BigInteger total = ZERO;
        for (int seller = 0; seller < sellers; seller++) {
            String bridged = random.nextBoolean() ? "PAID" : "VIA" + seller;
            BigInteger value = lot.multiply(new BigInteger(bits, random).add(ONE));
            if (!bridged.equals("PAID")) {
                value = value.multiply(newAsset(bridged));
                add("bridge" + seller, bridged, value.shiftLeft(random.nextInt(3)), "PAID", ZERO, ZERO, ZERO);
            }
            add("seller" + seller, "BOUGHT", value, bridged, random.nextInt(4) == 0 ? value : ZERO, ZERO, ZERO);
            legs += bridged.equals("PAID") ? 2 : 3;
            total = total.add(value);
        }
        BigInteger demand = total.add(units.get("BOUGHT").multiply(BigInteger.valueOf(excess)));
        // With no surplus, a bound on what the investor gives asks just as much of the sellers.
        int kind = surplus == 0 && excess == 0 ? random.nextInt(3) : 0;
        add(
                "investor",
                "PAID",
                total.shiftLeft(random.nextInt(3)),
                "BOUGHT",
                kind == 1 ? demand : ZERO,
                kind == 0 ? demand : ZERO,
                kind == 2 ? demand : ZERO);
        Collections.shuffle(offers, random);
    }

    Market market() {
        boolean priced = random.nextBoolean();
        List<Asset> assets = units.keySet().stream()
                .map(name -> new Asset(name, 6, priced ? new BigDecimal(units.get(name)).movePointRight(6) : null))
                .toList();
        return new Market(assets, offers, random.nextBoolean() ? holdings : null);
    }

    private BigInteger newAsset(String name) {
        units.put(name, BigInteger.valueOf(1 + random.nextInt(9999)).multiply(BigInteger.TEN.pow(random.nextInt(7))));
        return units.get(name);
    }

    /** Limits are given as values. */
    private void add(
            String id,
            String gives,
            BigInteger most,
            String wants,
            BigInteger leastGiven,
            BigInteger leastWanted,
            BigInteger minWorth) {
        BigInteger out = units.get(gives);
        BigInteger in = units.get(wants);
        BigDecimal ownUnit = BigDecimal.valueOf(1 + random.nextInt(1000));
        BigDecimal generous = ownUnit.multiply(BigDecimal.valueOf(1000L + surplus, 3));
        Give give = new Give(gives, leastGiven.divide(out), most.divide(out), ownUnit.multiply(new BigDecimal(out)));
        Want want = new Want(
                wants,
                leastWanted.divide(in),
                random.nextBoolean() ? UNLIMITED : null,
                generous.multiply(new BigDecimal(in)),
                BigDecimal.ONE,
                0);
        BigDecimal least = ownUnit.multiply(new BigDecimal(minWorth));
        offers.add(new Offer(id, id, List.of(give), List.of(want), null, least, null, 0));
        holdings.put(new Holding(id, gives), give.max());
    }
}
