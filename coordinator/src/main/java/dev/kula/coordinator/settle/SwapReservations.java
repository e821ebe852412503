package dev.kula.coordinator.settle;

import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The offers and funds that live swaps have reserved.
 *
 * @param fills the reserved part of each offer
 * @param unlocked base units that are promised but not yet locked, and so still show in their owner's balance
 */
public record SwapReservations(Map<Bytes32, OfferFill> fills, Map<OwnerAssetKey, BigInteger> unlocked) {

    static SwapReservations of(Collection<LiveSwap> swaps) {

        Map<OwnerAssetKey, BigInteger> unlocked = new HashMap<>();
        for (LiveSwap swap : swaps) {
            Proposal proposal = swap.state().proposal();
            List<Integer> seats = swap.state().reserved();

            for (int number = 0; number < proposal.legs().size(); number++) {
                Leg leg = proposal.legs().get(number);
                if (leg.asset() instanceof ChainAsset asset
                        && seats.contains(proposal.seatOf(leg.from()))
                        && !swap.hasLeftWallet(number)) {
                    unlocked.merge(
                            new OwnerAssetKey(proposal.ownerOf(leg.from()), asset), leg.amount(), BigInteger::add);
                }
            }
        }
        return new SwapReservations(fillsOf(swaps.stream().map(LiveSwap::state).toList()), unlocked);
    }

    /** What these swaps have reserved, by offer. */
    public static Map<Bytes32, OfferFill> fillsOf(List<SwapState> swaps) {
        Map<Bytes32, OfferFill> fills = new HashMap<>();
        swaps.forEach(swap -> fillsOf(swap.proposal(), swap.reserved())
                .forEach((offer, fill) -> fills.merge(offer, fill, OfferFill::plus)));
        return fills;
    }

    static Map<Bytes32, OfferFill> fillsOf(Proposal proposal, List<Integer> seats) {
        return seats.stream()
                .flatMap(seat -> proposal.seats().get(seat).offers().stream())
                .collect(Collectors.toMap(offer -> offer, proposal::fillOf));
    }

    public OfferFill of(Bytes32 offer) {
        return fills.getOrDefault(offer, OfferFill.NONE);
    }

    public BigInteger of(OwnerAssetKey holding) {
        return unlocked.getOrDefault(holding, BigInteger.ZERO);
    }
}
