package dev.kula.agent.offers;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.GasBudget;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** What an offer trades and at which rate, without its owner, lifetime or gas budget. The fields are {@link Offer}'s. */
public record OfferTerms(List<OfferLine> give, List<OfferLine> want, BigInteger minWorth, BigInteger maxWorth) {
    /**
     * One side of an offer as a person states it.
     *
     * @param isBundle whether the amounts move all together; otherwise they are alternatives of equal worth
     */
    public record Side(List<Amount> amounts, boolean isBundle) {
        public Side {
            amounts = List.copyOf(amounts);
        }

        /** A single amount, or a bundle of several. */
        public static Side allOf(List<Amount> amounts) {
            return new Side(amounts, amounts.size() > 1);
        }

        private Stream<BigInteger> worthSteps() {
            return isBundle
                    ? Stream.of(Bundles.worthStep(amounts))
                    : amounts.stream().map(Amount::units);
        }

        private List<OfferLine> lines(
                BigInteger worth, Map<ChainAsset, BigInteger> least, Function<Amount, BigInteger> most) {
            return isBundle
                    ? Bundles.linesOf(amounts, worth)
                    : amounts.stream()
                            .map(amount -> OfferLine.of(
                                            amount.asset(), most.apply(amount), worth.divide(amount.units()))
                                    .withMin(least.getOrDefault(amount.asset(), BigInteger.ZERO)))
                            .toList();
        }
    }

    /**
     * Gives each alternative, and each bundle as a whole, the same worth. That worth is a common multiple of the amounts,
     * so every line's worth per unit is whole. An offer with a bundle fills entirely in one swap or not at all.
     *
     * @param least the least of an asset to move in any one swap
     * @param most the most of a wanted asset to receive in all
     */
    public static OfferTerms of(
            Side give, Side want, Map<ChainAsset, BigInteger> least, Map<ChainAsset, BigInteger> most) {
        BigInteger whole = Stream.concat(give.worthSteps(), want.worthSteps())
                .reduce(BigInteger.ONE, (a, b) -> a.multiply(b).divide(a.gcd(b)));
        boolean hasBundle = give.isBundle() || want.isBundle();
        Require.that(
                !hasBundle || whole.compareTo(OfferLine.UNLIMITED) < 0,
                "the amounts have too many digits for one exact price; round them");
        var terms = new OfferTerms(
                give.lines(whole, least, Amount::units),
                want.lines(whole, least, amount -> most.getOrDefault(amount.asset(), OfferLine.UNLIMITED)),
                hasBundle ? whole : BigInteger.ZERO,
                hasBundle || give.amounts().size() > 1 ? whole : OfferLine.UNLIMITED);
        Require.that(
                worthOf(terms.want()).compareTo(terms.minWorth()) >= 0,
                "a bundle trades whole, but the offer may not receive its whole price");
        Require.that(
                legsOf(give) + legsOf(want) <= Proposal.MOST_LOCKS,
                "a swap has at most " + Proposal.MOST_LOCKS + " legs, which is too few for these bundles");
        return terms;
    }

    /** The gas of the simplest swap: one leg each way, or one for each part of a bundle. */
    public GasBudget.Usage leastGas() {
        return GasBudget.Usage.ofLegs(
                Math.max(1, Bundles.contents(give, minWorth).size()),
                Math.max(1, Bundles.contents(want, minWorth).size()));
    }

    /** What the lines are worth, each at its maximum. */
    static BigInteger worthOf(List<OfferLine> lines) {
        return lines.stream().map(line -> line.max().multiply(line.worth())).reduce(BigInteger.ZERO, BigInteger::add);
    }

    private static int legsOf(Side side) {
        return side.isBundle() ? side.amounts().size() : 1;
    }
}
