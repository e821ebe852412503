package dev.kula.protocol.swap;

import dev.kula.protocol.Require;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Line;
import dev.kula.protocol.offer.Offer;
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

    /** Approving, locking and refunding one ERC-20 leg, which is the dearest kind. */
    public static final long OUTGOING_LEG = 210_000;

    /** Claiming one leg with no relayer. */
    public static final long INCOMING_LEG = 75_000;

    public static final long SIMPLEST_SWAP = OUTGOING_LEG + INCOMING_LEG;

    /** Opens a salt that holds a budget. Its last character is the version of the layout. */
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
            long locks = OUTGOING_LEG * legsAt(swap, Leg::from, offer).count();
            return new Usage(locks + INCOMING_LEG * legsAt(swap, Leg::to, offer).count(), locks);
        }

        /** For a swap in which the offer's owner had locked something. One that locked nothing burnt nothing. */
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

    /** Whether a swap is worth its gas to the offer, given what the offer's other swaps have used. */
    public static Verdict check(Offer offer, Bytes32 id, Proposal swap, Usage earlier) {
        GasBudget budget = of(offer);
        Usage own = Usage.underWay(swap, id);
        Usage all = own.plus(earlier);
        return Verdict.require(!hasNeedlessLegs(swap, id), "two legs move the same asset between the same offers")
                .and(
                        swap.fillOf(id).worthGiven(offer).compareTo(leastWorth(offer, own.total())) >= 0,
                        "the swap moves too little of the offer to be worth its gas")
                .and(all.waste() <= budget.waste(), "calling the swap off would waste more gas than the offer allows")
                .and(all.total() <= budget.total(), "the swap would burn more gas than the offer has left");
    }

    /**
     * The least worth that an offer gives in a swap that takes this much gas; less is dust. A swap must move as large a
     * share of the offer as it takes of the budget. An owner that has set a minimum has said for itself what is dust.
     */
    public static BigInteger leastWorth(Offer offer, long gas) {
        GasBudget budget = of(offer);
        boolean hasMinimum = offer.minWorth().signum() > 0
                || offer.give().stream().allMatch(line -> line.min().signum() > 0)
                || offer.want().stream().allMatch(line -> line.min().signum() > 0);
        return hasMinimum || budget.total() == UNLIMITED.total()
                ? BigInteger.ZERO
                : sizeOf(offer).multiply(BigInteger.valueOf(gas)).divide(BigInteger.valueOf(budget.total()));
    }

    /** The worth of the offer's smallest limit, so that a swap that fills any one line is never dust. */
    private static BigInteger sizeOf(Offer offer) {
        return Stream.concat(
                        Stream.concat(offer.give().stream(), offer.want().stream())
                                .filter(line -> !line.max().equals(Line.UNLIMITED))
                                .map(line -> line.max().multiply(line.worth())),
                        Stream.of(offer.maxWorth()).filter(most -> !most.equals(Line.UNLIMITED)))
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
