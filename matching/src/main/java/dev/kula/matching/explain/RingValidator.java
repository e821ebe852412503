package dev.kula.matching.explain;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Solver;
import dev.kula.matching.Want;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.amounts.Remaining;
import dev.kula.matching.chaining.Passage;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** The offers known to lie on a valid ring. One such ring answers for all its offers. */
final class RingValidator {
    /** What exact arithmetic on one ring costs, in steps of a search. */
    static final int STEPS_OF_A_RING = 400;

    private final Market market;

    /** The same assets, with owners who hold enough. */
    private final Market boundless;

    private final DustFilter dust;
    private final Set<String> covered = new HashSet<>();
    private long work;

    RingValidator(Market market, Options options) {
        this.market = market;
        boundless = new Market(market.assets(), List.of());
        // Only the best solver has a floor.
        dust = new DustFilter(
                market, options.solver() == Solver.BEST ? options : options.withMinValue(BigDecimal.ZERO));
    }

    long work() {
        return work;
    }

    boolean cover(Offer offer) {
        return covered.contains(offer.id());
    }

    /** True if the ring is valid, with a holding that several legs draw on shared out equally. */
    boolean admit(List<Passage> ring) {
        boolean valid =
                fits(ring.stream().map(passage -> withItsShare(passage, ring)).toList());
        if (valid) {
            ring.forEach(passage -> covered.add(passage.offer().id()));
        }
        return valid;
    }

    /** Whether a ring that was not admitted might be valid with its holdings shared out otherwise. */
    boolean mightAdmit(List<Passage> ring) {
        return ring.stream().anyMatch(passage -> sharers(passage, ring) > 1) && fits(ring);
    }

    boolean fitsWithoutMinimums(List<Passage> ring) {
        return fits(ring.stream().map(RingValidator::withoutMinimums).toList());
    }

    /** The logarithm of the amount at which one leg of this asset alone lifts a swap over the floor. */
    double sizeable(String name) {
        Asset asset = market.asset(name);
        return Asset.isRelay(name) || !dust.covers(asset) || dust.floor().signum() == 0
                ? Double.NEGATIVE_INFINITY
                : Logarithms.log10(dust.floor()) - Logarithms.log10(asset.unitPrice());
    }

    /** Whether all that a line can give is worth under a tenth of the floor, though its asset has some value. */
    boolean isSpeck(Give give) {
        return market.asset(give.asset()).unitPrice().signum() > 0
                && Logarithms.log10(new BigDecimal(give.max())) + 1 < sizeable(give.asset());
    }

    private boolean fits(List<Passage> ring) {
        work += STEPS_OF_A_RING;
        List<Offer> offers = ring.stream()
                .map(passage -> Offer.of(
                        passage.offer().id(),
                        passage.offer().owner(),
                        List.of(passage.give()),
                        List.of(passage.want())))
                .toList();
        int[] gives = IntStream.range(0, ring.size()).toArray();
        int[] wants = Arrays.stream(gives).map(leg -> (leg + 1) % ring.size()).toArray();
        return new Remaining(boundless, offers)
                .quote(gives, wants)
                .filter(quote -> !dust.is(quote.swap()))
                .isPresent();
    }

    private static Passage withoutMinimums(Passage passage) {
        Want want = passage.want();
        Give give = passage.give();
        return new Passage(
                passage.offer(),
                new Want(want.asset(), BigInteger.ZERO, want.max(), want.worth(), want.weight(), want.cost()),
                Give.of(give.asset(), give.max(), give.worth()));
    }

    private Passage withItsShare(Passage passage, List<Passage> ring) {
        long sharers = sharers(passage, ring);
        if (sharers == 1) {
            return passage;
        }
        Give give = passage.give();
        BigInteger share = Objects.requireNonNull(market.holdings())
                .getOrDefault(new Holding(passage.offer().owner(), give.asset()), BigInteger.ZERO)
                .divide(BigInteger.valueOf(sharers));
        return new Passage(
                passage.offer(),
                passage.want(),
                new Give(give.asset(), give.min(), give.max().min(share), give.worth()));
    }

    private long sharers(Passage passage, List<Passage> ring) {
        String asset = passage.give().asset();
        return market.holdings() == null || Asset.isRelay(asset)
                ? 1
                : ring.stream()
                        .filter(other -> other.give().asset().equals(asset)
                                && other.offer().owner().equals(passage.offer().owner()))
                        .count();
    }
}
