package dev.kula.protocol.swap;

import dev.kula.protocol.Require;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * How much of its owner's gas one offer may burn. The agent and the coordinator both apply {@link #check}, so an honest
 * coordinator proposes nothing that the agent declines for its gas.
 *
 * <p>The budget is written into the offer's salt. That way it is signed, and travels with the offer through programs
 * that know nothing of it. Gas is counted by the leg, at fixed rates, so that both sides reach the same sum.
 *
 * @param total the most for all of the offer's swaps together
 * @param waste the most for swaps that were called off, or still could be
 */
public record GasBudget(long total, long waste) {
    public static final GasBudget DEFAULT = new GasBudget(50_000_000, 1_000_000);
    public static final GasBudget UNLIMITED = new GasBudget(Long.MAX_VALUE, Long.MAX_VALUE);

    /** The gas to approve, lock and refund one ERC-20 leg, which is the most expensive kind. */
    public static final long OUTGOING_LEG = 210_000;

    /** The gas to claim one leg without a relayer. */
    public static final long INCOMING_LEG = 75_000;

    /** The gas to approve one leg to the JointHtlc, for a lock that is then never made. */
    public static final long APPROVAL = 80_000;

    public static final long SIMPLEST_SWAP = OUTGOING_LEG + INCOMING_LEG;

    /** The prefix of a salt that holds a budget. Its last character is the version of the layout. */
    private static final long TAG =
            ByteBuffer.wrap("KulaGas1".getBytes(StandardCharsets.US_ASCII)).getLong();

    public GasBudget {
        Require.that(total > 0 && waste > 0, "a gas budget must be more than 0");
    }

    /** What some swaps count against the two limits. */
    public record Usage(long total, long waste) {
        public static final Usage NONE = new Usage(0, 0);

        public static Usage settled(Proposal swap, Bytes32 offer) {
            return new Usage(underWay(swap, offer).total(), 0);
        }

        /** The swap may yet settle or be called off, so it counts against both limits. */
        public static Usage underWay(Proposal swap, Bytes32 offer) {
            return ofLegs(
                    legsAt(swap, Leg::from, offer).count(),
                    legsAt(swap, Leg::to, offer).count());
        }

        /** The usage of the offer's simplest swap while it is under way. A relay may need no leg, and a bundle needs one a part. */
        public static Usage least(Offer offer) {
            return ofLegs(
                    hasRelay(offer.give())
                            ? 0
                            : Math.max(1, Bundles.given(offer).size()),
                    hasRelay(offer.want())
                            ? 0
                            : Math.max(1, Bundles.wanted(offer).size()));
        }

        private static boolean hasRelay(List<OfferLine> side) {
            return side.stream().anyMatch(line -> line.asset() instanceof RelayAsset);
        }

        public static Usage ofLegs(long outgoing, long incoming) {
            return new Usage(OUTGOING_LEG * outgoing + INCOMING_LEG * incoming, OUTGOING_LEG * outgoing);
        }

        /** The usage of a swap that was called off after the offer's owner had locked something. */
        public static Usage calledOff(Proposal swap, Bytes32 offer) {
            long locks = underWay(swap, offer).waste();
            return new Usage(locks, locks);
        }

        public Usage plus(Usage other) {
            return new Usage(total + other.total, waste + other.waste);
        }
    }

    /** The budget in the offer's salt, or the default if the salt holds none. */
    public static GasBudget of(Offer offer) {
        ByteBuffer salt = ByteBuffer.wrap(offer.salt().toArray());
        long tag = salt.getLong();
        long total = salt.getLong();
        long waste = salt.getLong();
        return tag == TAG && total > 0 && waste > 0 ? new GasBudget(total, waste) : DEFAULT;
    }

    /** A salt that holds this budget, and eight random bytes to tell equal offers apart. */
    public Bytes32 salt(RandomGenerator random) {
        return Bytes32.of(ByteBuffer.allocate(Bytes32.LENGTH)
                .putLong(TAG)
                .putLong(total)
                .putLong(waste)
                .putLong(random.nextLong())
                .array());
    }

    /** Whether what is left of the offer's budget pays for its simplest swap. */
    public static boolean affordsASwap(Offer offer, Usage earlier) {
        return of(offer).covers(Usage.least(offer).plus(earlier));
    }

    public boolean covers(Usage usage) {
        return usage.total() <= total && usage.waste() <= waste;
    }

    /** Whether a swap is worth its gas to the offer, given what the offer's other swaps have used. */
    public static Verdict check(Offer offer, Bytes32 id, Proposal swap, Usage earlier) {
        GasBudget budget = of(offer);
        Usage all = Usage.underWay(swap, id).plus(earlier);
        return Verdict.require(!hasNeedlessLegs(swap, id), "two legs move the same asset between the same offers")
                .and(!isDust(offer, id, swap), "the swap moves too little of the offer to be worth its gas")
                .and(all.waste() <= budget.waste(), "calling the swap off would waste more gas than the offer allows")
                .and(all.total() <= budget.total(), "the swap would burn more gas than the offer has left");
    }

    /**
     * Whether the swap is too small for its gas. It uses the worth received, which is at least the worth given, so a
     * bargain is not dust.
     */
    public static boolean isDust(Offer offer, Bytes32 id, Proposal swap) {
        BigInteger least = leastWorth(offer, Usage.underWay(swap, id).total());
        return swap.fillOf(id).worthReceived(offer).compareTo(least) < 0;
    }

    /**
     * The least worth that a swap using this much gas must move; less is dust. A swap must fill at least the share of
     * the offer that it uses of the budget. If the owner has set a smaller minimum, that applies to the simplest swap
     * instead, and grows in proportion for a swap with more legs.
     */
    public static BigInteger leastWorth(Offer offer, long gas) {
        long total = of(offer).total();
        if (total == UNLIMITED.total()) {
            return BigInteger.ZERO;
        }
        BigInteger share = scale(sizeOf(offer), gas, total);
        BigInteger minimum = offer.minWorth().max(minimumOf(offer.give())).max(minimumOf(offer.want()));
        return minimum.signum() == 0 ? share : share.min(scale(minimum, gas, SIMPLEST_SWAP));
    }

    /** Computes {@code worth * part / whole}, rounded up. */
    private static BigInteger scale(BigInteger worth, long part, long whole) {
        return worth.multiply(BigInteger.valueOf(part))
                .add(BigInteger.valueOf(whole - 1))
                .divide(BigInteger.valueOf(whole));
    }

    /** The least worth that one side of an offer moves in any swap. */
    private static BigInteger minimumOf(List<OfferLine> side) {
        return side.stream()
                .map(line -> line.min().multiply(line.worth()))
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    /**
     * The worth of the offer's smallest limit, so that a swap that fills any one line is never dust. A line that is
     * worth nothing is left out, since it would let all dust through.
     */
    private static BigInteger sizeOf(Offer offer) {
        return Stream.concat(
                        Stream.concat(offer.give().stream(), offer.want().stream())
                                .filter(line -> !line.max().equals(OfferLine.UNLIMITED))
                                .map(line -> line.max().multiply(line.worth())),
                        Stream.of(offer.maxWorth()).filter(most -> !most.equals(OfferLine.UNLIMITED)))
                .filter(limit -> limit.signum() > 0)
                .min(Comparator.naturalOrder())
                .orElse(BigInteger.ZERO);
    }

    private static boolean hasNeedlessLegs(Proposal swap, Bytes32 offer) {
        List<List<Object>> routes = Stream.concat(legsAt(swap, Leg::from, offer), legsAt(swap, Leg::to, offer))
                .map(leg -> List.<Object>of(leg.from(), leg.to(), leg.asset()))
                .toList();
        return routes.stream().distinct().count() < routes.size();
    }

    private static Stream<Leg> legsAt(Proposal swap, Function<Leg, Bytes32> end, Bytes32 offer) {
        return swap.legs().stream()
                .filter(leg -> !leg.isRelay() && end.apply(leg).equals(offer));
    }
}
