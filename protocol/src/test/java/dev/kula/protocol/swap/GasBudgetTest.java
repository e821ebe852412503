package dev.kula.protocol.swap;

import static dev.kula.protocol.SampleValues.DELTA;
import static dev.kula.protocol.SampleValues.ETH;
import static dev.kula.protocol.SampleValues.MARKET;
import static dev.kula.protocol.SampleValues.NOW;
import static dev.kula.protocol.SampleValues.USDC;
import static dev.kula.protocol.SampleValues.id;
import static dev.kula.protocol.SampleValues.n;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.SampleValues;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.GasBudget.Usage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class GasBudgetTest {
    private static final Bytes32 MINE = id("mine");
    private static final long SIZE = 1_000_000;
    private static final OfferLine GIVE = OfferLine.of(ETH, n(SIZE), n(1));
    private static final OfferLine WANT = OfferLine.of(USDC, OfferLine.UNLIMITED, n(1));
    private static final Offer PLAIN = offer(GIVE, WANT);
    private static final Offer ALL_OR_NOTHING = offer(GIVE.withMin(n(SIZE)), WANT);

    private static Offer offer(OfferLine give, OfferLine... wants) {
        return SampleValues.offer(List.of(give), List.of(wants), 0, OfferLine.UNLIMITED);
    }

    private static Offer with(GasBudget budget, Offer offer) {
        return new Offer(
                offer.market(),
                offer.owner(),
                offer.give(),
                offer.want(),
                offer.minWorth(),
                offer.maxWorth(),
                offer.counterparties(),
                offer.priority(),
                offer.expiry(),
                offer.reactionTime(),
                offer.maxLockup(),
                budget.salt(new Random(1)));
    }

    private static Proposal swap(List<Leg> legs) {
        return new DeadlineLadder(NOW, DELTA)
                .propose(
                        MARKET,
                        MINE,
                        legs,
                        MINE,
                        offer -> Address.parse(offer.toString().substring(0, 42)));
    }

    /** The offer gives the same amount to each partner, and is paid by each at par. */
    private static Proposal split(int partners, long each) {
        List<Leg> legs = new ArrayList<>();
        for (int partner = 0; partner < partners; partner++) {
            legs.add(new Leg(MINE, id("partner " + partner), ETH, n(each)));
            legs.add(new Leg(id("partner " + partner), MINE, USDC, n(each)));
        }
        return swap(legs);
    }

    private static String verdict(Offer offer, Proposal swap, Usage earlier) {
        return GasBudget.check(offer, MINE, swap, earlier) instanceof Verdict.Refused(String reason) ? reason : "taken";
    }

    private static String verdict(Offer offer, Proposal swap) {
        return verdict(offer, swap, Usage.NONE);
    }

    @Test
    void aPaymentCutIntoPiecesIsDeclinedWhateverTheBudget() {
        Offer generous = with(GasBudget.UNLIMITED, ALL_OR_NOTHING);
        Leg halfOut = new Leg(MINE, id("other"), ETH, n(SIZE / 2));
        Leg halfIn = new Leg(id("other"), MINE, USDC, n(SIZE / 2));

        assertThat(verdict(generous, swap(List.of(halfOut, halfOut, new Leg(id("other"), MINE, USDC, n(SIZE))))))
                .startsWith("two legs");
        assertThat(verdict(generous, swap(List.of(new Leg(MINE, id("other"), ETH, n(SIZE)), halfIn, halfIn))))
                .startsWith("two legs");
    }

    @Test
    void byDefaultAnOfferIsSplitAmongFourPartnersAndNoMore() {
        assertThat(verdict(ALL_OR_NOTHING, split(4, SIZE / 4))).isEqualTo("taken");
        assertThat(verdict(ALL_OR_NOTHING, split(5, SIZE / 5))).contains("waste");
        assertThat(verdict(with(new GasBudget(50_000_000, 1_050_000), ALL_OR_NOTHING), split(5, SIZE / 5)))
                .isEqualTo("taken");
    }

    @Test
    void aSwapThatSettledCountsAgainstTheTotalAndIsNoWaste() {
        Offer offer = with(new GasBudget(570_000, 210_000), PLAIN);
        Proposal half = split(1, SIZE / 2);
        Usage settled = Usage.settled(half, MINE);

        assertThat(verdict(offer, half, settled)).isEqualTo("taken");
        assertThat(verdict(offer, half, settled.plus(settled))).contains("more gas than the offer has left");
        assertThat(verdict(offer, half, Usage.underWay(half, MINE))).contains("waste");
        assertThat(verdict(offer, half, Usage.calledOff(half, MINE))).contains("waste");
    }

    @Test
    void aSwapMustMoveAsMuchOfTheOfferAsItTakesOfTheBudget() {
        assertThat(verdict(PLAIN, split(1, 5_700))).isEqualTo("taken");
        assertThat(verdict(PLAIN, split(1, 5_699))).contains("too little");
        assertThat(verdict(PLAIN, split(2, 5_699))).contains("too little");
        assertThat(verdict(with(GasBudget.UNLIMITED, PLAIN), split(1, 1))).isEqualTo("taken");
    }

    @Test
    void anOwnersMinimumAdmitsASmallSwapButNotOneWithManyLegs() {
        Offer offer = offer(GIVE.withMin(n(100)), WANT);

        assertThat(verdict(offer, split(1, 100))).isEqualTo("taken");
        assertThat(verdict(offer, split(4, 100))).isEqualTo("taken");
        assertThat(verdict(offer, split(4, 25))).contains("too little");
    }

    @Test
    void aBargainIsNotDust() {
        Proposal bargain =
                swap(List.of(new Leg(MINE, id("other"), ETH, n(1)), new Leg(id("other"), MINE, USDC, n(SIZE))));

        assertThat(verdict(PLAIN, bargain)).isEqualTo("taken");
    }

    @Test
    void aWantThatIsWorthNothingLetsNoDustThrough() {
        Offer offer = offer(GIVE, WANT, OfferLine.of(new RelayAsset("%extra"), n(1), n(0)));

        assertThat(verdict(offer, split(1, 3))).contains("too little");
    }

    @Test
    void aRelayBurnsNoGas() {
        Proposal swap = SampleValues.proposal("b", "a1%a2", "a2>b", "b>a1");

        assertThat(Usage.underWay(swap, id("a1")))
                .isEqualTo(new Usage(GasBudget.INCOMING_LEG, 0))
                .isEqualTo(Usage.least(offer(OfferLine.of(new RelayAsset("%r"), n(1), n(1)), WANT)));
        assertThat(Usage.underWay(swap, id("b"))).isEqualTo(Usage.least(PLAIN));
    }

    @Test
    void theSaltHoldsTheTagTheTwoLimitsAndANonceAndAnyOtherSaltMeansTheDefault() {
        assertThat(new GasBudget(0x0102, 0x03).salt(() -> 4))
                .hasToString("0x4b756c6147617331" + "0000000000000102" + "0000000000000003" + "0000000000000004");
        assertThat(GasBudget.of(PLAIN)).isEqualTo(GasBudget.DEFAULT);
    }

    @Property
    void anyBudgetSurvivesTheSalt(@ForAll @LongRange(min = 1) long total, @ForAll @LongRange(min = 1) long waste) {
        var budget = new GasBudget(total, waste);

        assertThat(GasBudget.of(with(budget, PLAIN))).isEqualTo(budget);
    }

    /** Every swap that passes is called off or settled at the other side's whim. */
    @Property(tries = 100)
    void noSequenceOfSwapsWastesAMillionGasOrBurnsMoreThanItsFillsAreWorth(@ForAll long seed) {
        var random = new Random(seed);
        Usage used = Usage.NONE;
        long filled = 0;
        for (int turn = 0; turn < 60; turn++) {
            int partners = 1 + random.nextInt(1 << random.nextInt(4));
            long each = 1 + random.nextLong(1L << random.nextInt(17));
            Proposal swap = split(partners, each);
            if (GasBudget.check(PLAIN, MINE, swap, used).passed()) {
                boolean settles = random.nextBoolean();
                used = used.plus(settles ? Usage.settled(swap, MINE) : Usage.calledOff(swap, MINE));
                filled += settles ? partners * each : 0;
            }
        }

        assertThat(used.waste()).isLessThan(1_000_000);
        assertThat((used.total() - used.waste()) * SIZE).isLessThanOrEqualTo(filled * GasBudget.DEFAULT.total());
    }

    @Property(tries = 30)
    void anOfferFillsEntirelyInEqualPartsOfAPercentOrMore(@ForAll @IntRange(min = 1, max = 100) int parts) {
        Proposal part = split(1, SIZE / parts);
        Usage used = Usage.NONE;
        for (int done = 0; done < parts; done++) {
            assertThat(verdict(PLAIN, part, used)).isEqualTo("taken");
            used = used.plus(Usage.settled(part, MINE));
        }
    }
}
