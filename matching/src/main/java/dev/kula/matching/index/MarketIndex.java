package dev.kula.matching.index;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a market's offers, owners and lines, and says who may trade with whom. Immutable.
 *
 * <p>Lines are numbered offer by offer, gives first. Lines that can meet share a <i>hub</i>: there is one for each asset,
 * and for a relay one for each owner that names it. An index of a part of a market leaves lines out, so read an offer's
 * lines from here, and what is left of their limits from the {@link CapacityLedger}.
 */
public final class MarketIndex {
    final Market market;
    private final List<Offer> offers;
    private final OwnerTable owners;
    private final int[] firstLine;
    private final int[] firstWant;
    private final Line[] lines;
    private final int[] offerOf;
    private final int[] hubOf;
    private final List<Asset> hubAssets;
    private final boolean[] isRelay;
    private final Supplier<LinesAtHubs> gives = Lazy.of(() -> new LinesAtHubs(this, true));
    private final Supplier<LinesAtHubs> wants = Lazy.of(() -> new LinesAtHubs(this, false));
    private final Supplier<Map<String, Integer>> offersById = Lazy.of(this::numberIds);

    MarketIndex(
            Market market,
            List<Offer> offers,
            OwnerTable owners,
            int[] firstLine,
            Line[] lines,
            int[] hubOf,
            List<Asset> hubAssets) {
        this.market = market;
        this.offers = offers;
        this.owners = owners;
        this.firstLine = firstLine;
        this.lines = lines;
        this.hubOf = hubOf;
        this.hubAssets = hubAssets;
        firstWant = Arrays.copyOf(firstLine, offers.size());
        offerOf = new int[lines.length];
        for (int offer = 0; offer < offers.size(); offer++) {
            Arrays.fill(offerOf, firstLine[offer], firstLine[offer + 1], offer);
            while (firstWant[offer] < firstLine[offer + 1] && lines[firstWant[offer]] instanceof Give) {
                firstWant[offer]++;
            }
        }
        isRelay = new boolean[hubAssets.size()];
        for (int hub = 0; hub < isRelay.length; hub++) {
            isRelay[hub] = Asset.isRelay(hubAssets.get(hub).name());
        }
    }

    static MarketIndex of(Market market) {
        List<Offer> offers = market.offers();
        int[] firstLine = new int[offers.size() + 1];
        for (int number = 0; number < offers.size(); number++) {
            Offer offer = offers.get(number);
            firstLine[number + 1] =
                    firstLine[number] + offer.gives().size() + offer.wants().size();
        }
        Line[] lines = new Line[firstLine[offers.size()]];
        int[] hubOf = new int[lines.length];
        HubNumbering hubs = new HubNumbering(market);
        for (int number = 0; number < offers.size(); number++) {
            Offer offer = offers.get(number);
            hubs.add(offer.owner(), offer.gives(), firstLine[number], lines, hubOf);
            hubs.add(
                    offer.owner(),
                    offer.wants(),
                    firstLine[number] + offer.gives().size(),
                    lines,
                    hubOf);
        }
        return new MarketIndex(market, offers, OwnerTable.of(offers), firstLine, lines, hubOf, hubs.assets);
    }

    private static final class HubNumbering {
        final List<Asset> assets = new ArrayList<>();
        private final Market market;
        private final Map<String, NumberedHub> byAsset;
        private final Map<Holding, Integer> otherRelays = new HashMap<>();

        /** A relay's name nearly always has one owner, so its first hub is found by the name alone. */
        private record NumberedHub(int number, @Nullable String relayOwner) {}

        HubNumbering(Market market) {
            this.market = market;
            byAsset = HashMap.newHashMap(2 * market.assets().size());
        }

        void add(String owner, List<? extends Line> side, int first, Line[] lines, int[] hubOf) {
            for (int at = 0; at < side.size(); at++) {
                lines[first + at] = side.get(at);
                hubOf[first + at] = hub(owner, side.get(at).asset());
            }
        }

        private int hub(String owner, String asset) {
            NumberedHub hub = byAsset.get(asset);
            if (hub == null) {
                hub = new NumberedHub(newHub(asset), Asset.isRelay(asset) ? owner : null);
                byAsset.put(asset, hub);
            }
            return hub.relayOwner == null || hub.relayOwner.equals(owner)
                    ? hub.number
                    : otherRelays.computeIfAbsent(new Holding(owner, asset), unseen -> newHub(asset));
        }

        private int newHub(String asset) {
            assets.add(market.asset(asset));
            return assets.size() - 1;
        }
    }

    public int offers() {
        return offers.size();
    }

    public int owners() {
        return owners.count();
    }

    public int lines() {
        return lines.length;
    }

    public int hubs() {
        return isRelay.length;
    }

    public Offer offer(int offer) {
        return offers.get(offer);
    }

    /** The number of the offer with this id, which must be in the index. */
    public int offer(String id) {
        return Objects.requireNonNull(offersById.get().get(id), id);
    }

    public int owner(int offer) {
        return owners.ownerOf()[offer];
    }

    /** The offer's gives run from here to {@link #firstWant}, and its wants from there to {@link #endLine}. */
    public int firstLine(int offer) {
        return firstLine[offer];
    }

    public int firstWant(int offer) {
        return firstWant[offer];
    }

    public int endLine(int offer) {
        return firstLine[offer + 1];
    }

    public IntStream gives(int offer) {
        return IntStream.range(firstLine(offer), firstWant(offer));
    }

    public IntStream wants(int offer) {
        return IntStream.range(firstWant(offer), endLine(offer));
    }

    public Line line(int line) {
        return lines[line];
    }

    public Want want(int line) {
        return (Want) lines[line];
    }

    public boolean isGive(int line) {
        return line < firstWant[offerOf[line]];
    }

    public int offerOf(int line) {
        return offerOf[line];
    }

    public int hubOf(int line) {
        return hubOf[line];
    }

    public Asset asset(int hub) {
        return hubAssets.get(hub);
    }

    public Asset asset(String name) {
        return market.asset(name);
    }

    public boolean isRelay(int hub) {
        return isRelay[hub];
    }

    /** What a leg at the hub counts toward the cap. */
    public int legsAt(int hub) {
        return isRelay[hub] ? 0 : 1;
    }

    /** The owners that an offer deals with, in order, or null for anyone. Not to be changed. */
    public int @Nullable [] counterparties(int offer) {
        return owners.counterparties()[offer];
    }

    /** Whether a leg may join two offers that have lines at this hub. A relay's hub has only one owner. */
    public boolean mayTrade(int one, int other, int hub) {
        return owner(one) == owner(other) ? isRelay[hub] : owners.dealsWith(one, other) && owners.dealsWith(other, one);
    }

    /** Whether the line may meet only some of the lines at its hub, because its offer names counterparties. */
    public boolean isRestricted(int line) {
        return counterparties(offerOf[line]) != null && !isRelay[hubOf[line]];
    }

    /** The gives or the wants at a hub, in order. Not to be changed. */
    public int[] linesAt(int hub, boolean giving) {
        return (giving ? gives : wants).get().at(hub);
    }

    /** The lines that this one might trade with, in order; {@link #mayTrade} has the last word. Not to be changed. */
    public int[] candidates(int line) {
        LinesAtHubs far = (isGive(line) ? wants : gives).get();
        int[] named = counterparties(offerOf[line]);
        return named == null || isRelay[hubOf[line]] ? far.at(hubOf[line]) : far.at(hubOf[line], named);
    }

    /** The least that the line moves in a ring, where one give alone must meet its offer's minWorth. */
    public BigInteger leastInRing(int line) {
        BigInteger least = lines[line].min().max(BigInteger.ONE);
        BigDecimal minWorth = offer(offerOf[line]).minWorth();
        if (minWorth.signum() == 0 || !(lines[line] instanceof Give give)) {
            return least;
        }
        // A line that is worth nothing can meet no minWorth, so its least is put out of reach.
        return least.max(
                give.worth().signum() == 0
                        ? give.max().add(BigInteger.ONE)
                        : minWorth.divide(give.worth(), 0, RoundingMode.CEILING).toBigInteger());
    }

    /** What one base unit into this want adds to a result's value. */
    public BigDecimal unitValue(int want) {
        return isRelay[hubOf[want]]
                ? BigDecimal.ZERO
                : asset(hubOf[want]).unitPrice().multiply(want(want).weight());
    }

    /** By offer: how many distinct priorities in the market are lower than its own. */
    public IntUnaryOperator priorityRanks() {
        long[] levels =
                offers.stream().mapToLong(Offer::priority).distinct().sorted().toArray();
        return offer -> Arrays.binarySearch(levels, offer(offer).priority());
    }

    public boolean hasPriorities() {
        return offers.stream()
                .anyMatch(offer -> offer.priority() != offers.getFirst().priority());
    }

    public BigDecimal value(List<Swap> swaps) {
        return SwapValue.of(market, swaps);
    }

    public Leg leg(int give, int want, BigInteger amount) {
        return new Leg(offer(offerOf[give]).id(), offer(offerOf[want]).id(), lines[give].asset(), amount);
    }

    /**
     * The swap of a ring, led by its first offer that locks something.
     *
     * @param ring the give line and then the want line of each leg, in order
     */
    public Swap swap(int[] ring, IntFunction<BigInteger> amountOfLeg) {
        List<Leg> legs = new ArrayList<>();
        for (int at = 0; at < ring.length; at += 2) {
            legs.add(leg(ring[at], ring[at + 1], amountOfLeg.apply(at / 2)));
        }
        while (legs.getFirst().isRelay()) {
            Collections.rotate(legs, -1);
        }
        return new Swap(legs.getFirst().from(), legs);
    }

    /** The give line and then the want line of each leg. */
    public int[] linesOf(Swap swap) {
        return swap.legs().stream()
                .flatMapToInt(leg -> IntStream.of(lineOf(leg.from(), leg.asset()), lineOf(leg.to(), leg.asset())))
                .toArray();
    }

    private int lineOf(String id, String asset) {
        int offer = offer(id);
        for (int line = firstLine(offer); line < endLine(offer); line++) {
            if (lines[line].asset().equals(asset)) {
                return line;
            }
        }
        throw new IllegalArgumentException("offer " + id + " has no line of " + asset);
    }

    private Map<String, Integer> numberIds() {
        Map<String, Integer> numbers = HashMap.newHashMap(offers.size());
        offers.forEach(offer -> numbers.put(offer.id(), numbers.size()));
        return numbers;
    }
}
