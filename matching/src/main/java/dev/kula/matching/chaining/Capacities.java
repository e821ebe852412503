package dev.kula.matching.chaining;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import dev.kula.matching.Want;
import dev.kula.matching.chaining.Ring.Link;
import dev.kula.matching.search.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is left, exactly, of each upper bound in the network and of each holding. It closes the lines that run out. */
final class Capacities {
    private final Market market;
    private final Network network;
    private final Side<Give> gives;
    private final Side<Want> wants;
    private final BigInteger[] giveLeft;
    private final @Nullable BigInteger[] wantLeft;
    private final @Nullable BigDecimal[] worthLeft;
    private final Map<Holding, Stock> stocks = new HashMap<>();
    private final @Nullable Stock[] stockOf;

    /** What remains of a holding, and the give lines that draw on it. */
    private static final class Stock {
        final IntList lines = new IntList();
        BigInteger left;

        Stock(BigInteger held) {
            left = held;
        }
    }

    Capacities(Market market, Network network) {
        this.market = market;
        this.network = network;
        gives = network.gives();
        wants = network.wants();
        giveLeft = new BigInteger[gives.size()];
        wantLeft = new BigInteger[wants.size()];
        stockOf = new Stock[gives.size()];
        worthLeft = new BigDecimal[network.size()];
        for (int offer = 0; offer < network.size(); offer++) {
            worthLeft[offer] = network.offer(offer).maxWorth();
        }
        for (int line = 0; line < gives.size(); line++) {
            giveLeft[line] = gives.line(line).max();
            drawOnHolding(line);
            updateGive(line);
        }
        for (int line = 0; line < wants.size(); line++) {
            wantLeft[line] = wants.line(line).max();
            updateWant(line);
        }
    }

    /** Takes what the ring can carry out of the capacities, and returns its swap; or nothing if no amounts fit. */
    Optional<Swap> send(Ring ring) {
        List<LegTerms> terms = new ArrayList<>();
        Link incoming = ring.links().getLast();
        for (Link link : ring.links()) {
            terms.add(terms(incoming, link));
            incoming = link;
        }
        return RingAmounts.of(terms)
                .filter(amounts -> fitsSharedHoldings(ring, amounts))
                .map(amounts -> spend(ring, amounts));
    }

    private LegTerms terms(Link incoming, Link link) {
        Give give = gives.line(link.give());
        BigInteger least = leastToGive(link.give()).max(wants.line(link.want()).min());
        BigInteger most = lesser(mostToGive(link.give()), wantLeft[link.want()]);
        Rate rate = Rate.of(wants.line(incoming.want()).worth(), give.worth());
        return new LegTerms(market.asset(give.asset()), least, most, rate);
    }

    /** Each leg fits its holding, but two legs of a ring may draw on the same one. */
    private boolean fitsSharedHoldings(Ring ring, BigInteger[] amounts) {
        Map<Stock, BigInteger> drawn = new HashMap<>();
        for (int leg = 0; leg < amounts.length; leg++) {
            Stock stock = stockOf[ring.links().get(leg).give()];
            if (stock != null
                    && drawn.merge(stock, amounts[leg], BigInteger::add).compareTo(stock.left) > 0) {
                return false;
            }
        }
        return true;
    }

    private Swap spend(Ring ring, BigInteger[] amounts) {
        List<Leg> legs = new ArrayList<>();
        for (int leg = 0; leg < amounts.length; leg++) {
            Link link = ring.links().get(leg);
            spendGive(link.give(), amounts[leg]);
            wantLeft[link.want()] = minus(wantLeft[link.want()], amounts[leg]);
            updateWant(link.want());
            String taker = network.offer(wants.offer(link.want())).id();
            legs.add(new Leg(
                    giver(link.give()).id(), taker, gives.line(link.give()).asset(), amounts[leg]));
        }
        // The leader is an offer that locks something. Only relays lie between it and the root, so they share a seat.
        while (legs.getFirst().isRelay()) {
            Collections.rotate(legs, -1);
        }
        return new Swap(legs.getFirst().from(), legs);
    }

    private void spendGive(int line, BigInteger amount) {
        int offer = gives.offer(line);
        giveLeft[line] = giveLeft[line].subtract(amount);
        BigDecimal worth = worthLeft[offer];
        if (worth != null) {
            worthLeft[offer] = worth.subtract(gives.line(line).worth().multiply(new BigDecimal(amount)));
        }
        Stock stock = stockOf[line];
        if (stock != null) {
            stock.left = stock.left.subtract(amount);
            stock.lines.retainIf(gives::isOpen);
            for (int index = 0; index < stock.lines.size(); index++) {
                updateGive(stock.lines.get(index));
            }
        }
        for (int sibling = gives.first(offer); sibling < gives.end(offer); sibling++) {
            updateGive(sibling);
        }
    }

    private void drawOnHolding(int line) {
        Map<Holding, BigInteger> holdings = market.holdings();
        String asset = gives.line(line).asset();
        if (holdings != null && !Asset.isRelay(asset)) {
            Stock stock = stocks.computeIfAbsent(
                    new Holding(giver(line).owner(), asset),
                    holding -> new Stock(holdings.getOrDefault(holding, BigInteger.ZERO)));
            stock.lines.add(line);
            stockOf[line] = stock;
        }
    }

    private void updateGive(int line) {
        boolean worthless = gives.line(line).worth().signum() == 0;
        boolean neverEnough = worthless && giver(line).minWorth().signum() > 0;
        update(gives, line, leastToGive(line), neverEnough ? BigInteger.ZERO : mostToGive(line));
    }

    private void updateWant(int line) {
        update(wants, line, wants.line(line).min().max(BigInteger.ONE), wantLeft[line]);
    }

    private void update(Side<?> side, int line, BigInteger least, @Nullable BigInteger most) {
        side.limit(line, least, most);
        if (most != null && most.compareTo(least) < 0) {
            network.close(side, line);
        }
    }

    /** In a ring an offer gives by one line, which alone must meet the offer's minWorth. */
    private BigInteger leastToGive(int line) {
        Give give = gives.line(line);
        BigInteger least = give.min().max(BigInteger.ONE);
        BigDecimal minWorth = giver(line).minWorth();
        return minWorth.signum() == 0 || give.worth().signum() == 0
                ? least
                : least.max(
                        minWorth.divide(give.worth(), 0, RoundingMode.CEILING).toBigInteger());
    }

    private BigInteger mostToGive(int line) {
        Stock stock = stockOf[line];
        BigInteger most = lesser(giveLeft[line], stock == null ? null : stock.left);
        BigDecimal worth = worthLeft[gives.offer(line)];
        BigDecimal unitWorth = gives.line(line).worth();
        return worth == null || unitWorth.signum() == 0
                ? most
                : most.min(worth.divide(unitWorth, 0, RoundingMode.FLOOR).toBigInteger());
    }

    private Offer giver(int line) {
        return network.offer(gives.offer(line));
    }

    private static BigInteger lesser(BigInteger amount, @Nullable BigInteger limit) {
        return limit == null ? amount : amount.min(limit);
    }

    private static @Nullable BigInteger minus(@Nullable BigInteger limit, BigInteger amount) {
        return limit == null ? null : limit.subtract(amount);
    }
}
