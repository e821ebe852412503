package dev.kula.matching.rates;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.search.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's generalized network: a hub for each asset, or for each owner's relay, and trades as arcs between hubs.
 * Trades are numbered by their hubs, then the most generous first, then by priority and by the order of offers.
 */
final class RateNetwork {
    /** Stands for the gain of an offer that asks nothing: above that of any real rate, yet safe to add up. */
    private static final double UNLIMITED = 10_000;

    /** Gains this close may be one rate in two spellings, so priority decides between them. */
    private static final double GAIN_STEP = 1e-12;

    private static final Comparator<TradeArc> ORDER = Comparator.comparingInt(TradeArc::from)
            .thenComparingInt(TradeArc::to)
            .thenComparingLong(trade -> -Math.round(trade.gain() / GAIN_STEP))
            .thenComparingLong(trade -> ~trade.offer().priority())
            .thenComparingInt(TradeArc::place);

    final Market market;
    final TradeArc[] trades;

    private final List<Asset> assets = new ArrayList<>();
    private final Map<Holding, Integer> hubs = new HashMap<>();
    private final Map<String, Integer> owners = new HashMap<>();
    private final Map<String, IntList> byOwner = new HashMap<>();
    private final IntList[] byOffer;
    private final IntList[] byGiveLine;
    private final boolean[] relay;

    RateNetwork(Market market) {
        this.market = market;
        List<TradeArc> found = new ArrayList<>();
        int gives = 0;
        int wants = 0;
        for (int place = 0; place < market.offers().size(); place++) {
            Offer offer = market.offers().get(place);
            addTrades(offer, place, gives, wants, found);
            gives += offer.gives().size();
            wants += offer.wants().size();
        }
        found.sort(ORDER);
        trades = found.toArray(TradeArc[]::new);
        byOffer = lists(market.offers().size());
        byGiveLine = lists(gives);
        for (int trade = 0; trade < trades.length; trade++) {
            byOffer[trades[trade].place()].add(trade);
            byGiveLine[trades[trade].giveLine()].add(trade);
            byOwner.computeIfAbsent(trades[trade].offer().owner(), owner -> new IntList())
                    .add(trade);
        }
        relay = new boolean[hubs()];
        IntStream.range(0, hubs())
                .forEach(hub -> relay[hub] = Asset.isRelay(asset(hub).name()));
    }

    static IntList[] lists(int count) {
        return Stream.generate(IntList::new).limit(count).toArray(IntList[]::new);
    }

    int hubs() {
        return assets.size();
    }

    Asset asset(int hub) {
        return assets.get(hub);
    }

    /** The hub of one of the offer's lines. */
    int hub(Offer offer, Line line) {
        return Objects.requireNonNull(hubs.get(key(offer, line)));
    }

    boolean isRelay(int hub) {
        return relay[hub];
    }

    /** What one base unit adds to the value when this want takes it. */
    BigDecimal value(Want want) {
        return Asset.isRelay(want.asset())
                ? BigDecimal.ZERO
                : market.asset(want.asset()).unitPrice().multiply(want.weight());
    }

    IntList ofOffer(int place) {
        return byOffer[place];
    }

    IntList ofGiveLine(int line) {
        return byGiveLine[line];
    }

    IntList ofOwner(String owner) {
        return byOwner.getOrDefault(owner, new IntList());
    }

    /** Whether one trade may pay the next, given that they meet at a hub. */
    boolean links(TradeArc giver, TradeArc taker) {
        return relay[giver.to()]
                || (giver.owner() != taker.owner()
                        && giver.offer().dealsWith(taker.offer().owner())
                        && taker.offer().dealsWith(giver.offer().owner()));
    }

    private void addTrades(Offer offer, int place, int firstGive, int firstWant, List<TradeArc> found) {
        int owner = owners.computeIfAbsent(offer.owner(), name -> owners.size());
        offer.gives().forEach(give -> addHub(offer, give));
        offer.wants().forEach(want -> addHub(offer, want));
        for (int out = 0; out < offer.gives().size(); out++) {
            Give give = offer.gives().get(out);
            boolean free = give.worth().signum() == 0;
            for (int in = 0; in < offer.wants().size() && isFunded(offer, give); in++) {
                Want want = offer.wants().get(in);
                if (free || want.worth().signum() > 0) {
                    double gain = free ? UNLIMITED : Logarithms.log10(want.worth()) - Logarithms.log10(give.worth());
                    found.add(new TradeArc(
                            offer,
                            place,
                            owner,
                            give,
                            firstGive + out,
                            want,
                            firstWant + in,
                            hub(offer, want),
                            hub(offer, give),
                            gain));
                }
            }
        }
    }

    private boolean isFunded(Offer offer, Give give) {
        Map<Holding, BigInteger> holdings = market.holdings();
        return give.max().signum() > 0
                && (holdings == null
                        || Asset.isRelay(give.asset())
                        || holdings.getOrDefault(new Holding(offer.owner(), give.asset()), BigInteger.ZERO)
                                        .signum()
                                > 0);
    }

    private void addHub(Offer offer, Line line) {
        if (hubs.putIfAbsent(key(offer, line), assets.size()) == null) {
            assets.add(market.asset(line.asset()));
        }
    }

    private static Holding key(Offer offer, Line line) {
        return new Holding(Asset.isRelay(line.asset()) ? offer.owner() : "", line.asset());
    }
}
