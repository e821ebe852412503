package dev.kula.coordinator.settle;

import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.coordinator.swap.AcceptingState;
import dev.kula.coordinator.swap.LockingState;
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
import java.util.function.IntPredicate;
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
        swaps.forEach(swap -> addUnlocked(swap.state(), swap::hasLeftWallet, unlocked));
        return new SwapReservations(fillsOf(swaps.stream().map(LiveSwap::state).toList()), unlocked);
    }

    /** The same from stored states alone, which do not say which legs are locked. None counts as locked until all are. */
    public static SwapReservations ofStored(List<SwapState> swaps) {
        Map<OwnerAssetKey, BigInteger> unlocked = new HashMap<>();
        swaps.stream()
                .filter(swap -> swap instanceof AcceptingState
                        || swap instanceof LockingState
                        || swap.proposal().isDirect())
                .forEach(swap -> addUnlocked(swap, leg -> false, unlocked));
        return new SwapReservations(fillsOf(swaps), unlocked);
    }

    private static void addUnlocked(
            SwapState swap, IntPredicate hasLeftWallet, Map<OwnerAssetKey, BigInteger> unlocked) {
        Proposal proposal = swap.proposal();
        List<Integer> seats = swap.reserved();
        for (int number = 0; number < proposal.legs().size(); number++) {
            Leg leg = proposal.legs().get(number);
            if (leg.asset() instanceof ChainAsset asset
                    && seats.contains(proposal.seatOf(leg.from()))
                    && !hasLeftWallet.test(number)) {
                unlocked.merge(new OwnerAssetKey(proposal.ownerOf(leg.from()), asset), leg.amount(), BigInteger::add);
            }
        }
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
