package dev.kula.coordinator.round;

import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Give;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Converts the unfilled part of signed offers to the matching library's offers. */
public final class RemainingOfferMapper {
    private RemainingOfferMapper() {}

    /** Keeps the given order, and drops offers that have nothing left to give or to receive. */
    public static List<Offer> of(
            List<StoredOffer> offers, SwapReservations reservations, Function<Bytes32, Integer> passes) {
        Map<Address, List<Integer>> priorities = offers.stream()
                .map(StoredOffer::offer)
                .collect(Collectors.groupingBy(
                        offer -> offer.owner(), Collectors.mapping(offer -> offer.priority(), Collectors.toList())));
        priorities.replaceAll((owner, stated) ->
                stated.stream().distinct().sorted(Comparator.reverseOrder()).toList());
        List<Offer> left = new ArrayList<>();
        for (StoredOffer each : offers) {
            // Priorities become ranks within one owner's offers, so stating a large number gains nothing over other
            // owners.
            int rank = Collections.binarySearch(
                    Objects.requireNonNull(priorities.get(each.offer().owner())),
                    each.offer().priority(),
                    Comparator.reverseOrder());
            OfferFill taken = each.filled().plus(reservations.of(each.id()));
            if (!taken.exhausts(each.offer())) {
                left.add(remainder(each, taken, (long) passes.apply(each.id()) - rank));
            }
        }
        left.removeIf(offer -> offer.gives().isEmpty() || offer.wants().isEmpty());
        return left;
    }

    private static Offer remainder(StoredOffer stored, OfferFill taken, long priority) {
        var offer = stored.offer();
        BigInteger topWeight = offer.want().stream().map(OfferLine::weight).reduce(BigInteger.ONE, BigInteger::max);
        return new Offer(
                stored.id().toString(),
                offer.owner().toString(),
                offer.give().stream()
                        .flatMap(line -> give(line, taken.givenOf(line.asset())))
                        .toList(),
                offer.want().stream()
                        .flatMap(line -> want(line, taken.receivedOf(line.asset()), topWeight))
                        .toList(),
                offer.maxWorth().equals(OfferLine.UNLIMITED)
                        ? null
                        : new BigDecimal(offer.maxWorth().subtract(taken.worthGiven(offer))),
                new BigDecimal(offer.minWorth()),
                offer.counterparties().isEmpty()
                        ? null
                        : offer.counterparties().stream().map(Address::toString).collect(Collectors.toSet()),
                priority);
    }

    private static Stream<Give> give(OfferLine line, BigInteger taken) {
        return left(line, taken)
                .map(max -> new Give(line.asset().toString(), line.min(), max, new BigDecimal(line.worth())));
    }

    private static Stream<Want> want(OfferLine line, BigInteger taken, BigInteger topWeight) {
        BigDecimal weight = new BigDecimal(line.weight()).divide(new BigDecimal(topWeight), MathContext.DECIMAL64);
        return left(line, taken)
                .map(max -> new Want(
                        line.asset().toString(),
                        line.min(),
                        line.max().equals(OfferLine.UNLIMITED) ? null : max,
                        new BigDecimal(line.worth()),
                        weight,
                        0));
    }

    /** What the line may still move, unless that is too little for any swap. */
    private static Stream<BigInteger> left(OfferLine line, BigInteger taken) {
        return Stream.of(line.max().subtract(taken)).filter(max -> max.signum() > 0 && max.compareTo(line.min()) >= 0);
    }
}
