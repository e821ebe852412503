package dev.kula.matching.flow;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A one-for-one market with its names turned into numbers, in the order in which the market lists them. */
final class FlowMarket {
    final Market market;
    final PackedAmounts limits = new PackedAmounts();
    final UnitValueTable gains = new UnitValueTable();
    final Lines gives;
    final Lines wants;
    final String[] assetName;
    final boolean[] isRelay;
    final int offers;
    final int owners;
    final int[] owner;

    /** By offer: the most base units that its maxWorth lets through. */
    final long[] most;

    /** By want line: the number of its gain. */
    final int[] gain;

    /** By want line. */
    final long[] cost;

    private final int[] @Nullable [] counterparties;
    private final Map<String, Integer> assetNumbers;
    private final BigDecimal[] price;
    private boolean hasMinimums;
    private boolean hasCosts;

    static Optional<FlowMarket> of(Market market) {
        FlowMarket book = new FlowMarket(market);
        for (int offer = 0; offer < book.offers; offer++) {
            if (!book.read(offer)) {
                return Optional.empty();
            }
        }
        return Optional.of(book);
    }

    private FlowMarket(Market market) {
        this.market = market;
        offers = market.offers().size();
        assetName = new String[market.assets().size()];
        isRelay = new boolean[assetName.length];
        price = new BigDecimal[assetName.length];
        assetNumbers = HashMap.newHashMap(2 * assetName.length);
        for (Asset asset : market.assets()) {
            int number = assetNumbers.size();
            assetNumbers.put(asset.name(), number);
            assetName[number] = asset.name();
            isRelay[number] = Asset.isRelay(asset.name());
            price[number] = isRelay[number] ? BigDecimal.ZERO : asset.unitPrice();
        }
        Map<String, Integer> ownerNumbers = HashMap.newHashMap(offers);
        owner = new int[offers];
        int giveLines = 0;
        int wantLines = 0;
        for (int number = 0; number < offers; number++) {
            Offer offer = offer(number);
            Integer known = ownerNumbers.putIfAbsent(offer.owner(), ownerNumbers.size());
            owner[number] = known == null ? ownerNumbers.size() - 1 : known;
            giveLines += offer.gives().size();
            wantLines += offer.wants().size();
        }
        owners = ownerNumbers.size();
        counterparties = new int[offers][];
        for (int number = 0; number < offers; number++) {
            Set<String> names = offer(number).counterparties();
            if (names != null) {
                counterparties[number] = sorted(names, ownerNumbers);
            }
        }
        gives = new Lines(offers, giveLines);
        wants = new Lines(offers, wantLines);
        most = new long[offers];
        gain = new int[wantLines];
        cost = new long[wantLines];
    }

    Offer offer(int number) {
        return market.offers().get(number);
    }

    boolean hasMinimums() {
        return hasMinimums;
    }

    boolean hasCosts() {
        return hasCosts;
    }

    /** The owners that an offer deals with, in order, or null for anyone. */
    int @Nullable [] counterparties(int offer) {
        return counterparties[offer];
    }

    /** Whether a leg that is no relay may join two offers. */
    boolean mayTrade(int one, int other) {
        return owner[one] != owner[other] && dealsWith(one, owner[other]) && dealsWith(other, owner[one]);
    }

    private boolean dealsWith(int offer, int otherOwner) {
        int[] named = counterparties[offer];
        return named == null || Arrays.binarySearch(named, otherOwner) >= 0;
    }

    private static int[] sorted(Set<String> names, Map<String, Integer> numbers) {
        int[] known = new int[names.size()];
        int size = 0;
        for (String name : names) {
            Integer number = numbers.get(name);
            if (number != null) {
                known[size++] = number;
            }
        }
        Arrays.sort(known, 0, size);
        return size == known.length ? known : Arrays.copyOf(known, size);
    }

    /** Returns whether the offer is one for one, as one that can never trade is taken to be. */
    private boolean read(int number) {
        Offer offer = offer(number);
        boolean trades = !offer.gives().isEmpty() && !offer.wants().isEmpty();
        BigDecimal worth = trades ? offer.gives().getFirst().worth() : BigDecimal.ONE;
        boolean even = worth.signum() > 0;
        int line = gives.first[number];
        for (Give give : offer.gives()) {
            even &= give.worth().compareTo(worth) == 0;
            read(gives, line++, number, give);
        }
        gives.first[number + 1] = line;
        line = wants.first[number];
        for (Want want : offer.wants()) {
            even &= want.worth().compareTo(worth) == 0;
            read(wants, line, number, want);
            gain[line] = gains.number(price[wants.asset[line]], want.weight());
            hasCosts |= want.cost() != 0;
            cost[line++] = want.cost();
        }
        wants.first[number + 1] = line;
        if (trades && even) {
            BigDecimal maxWorth = offer.maxWorth();
            most[number] = limits.of(
                    maxWorth == null
                            ? null
                            : maxWorth.divide(worth, 0, RoundingMode.DOWN).toBigInteger());
            hasMinimums |= offer.minWorth().compareTo(worth) > 0;
        }
        return even || !trades;
    }

    private void read(Lines side, int number, int offer, Line line) {
        side.offer[number] = offer;
        side.asset[number] = Objects.requireNonNull(assetNumbers.get(line.asset()));
        side.max[number] = limits.of(line.max());
        hasMinimums |= line.min().signum() > 0 && line.min().bitLength() > 1;
    }
}
