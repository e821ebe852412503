package dev.kula.agent.standing;

import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.swap.Leg;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What a wallet holds, and how far its swaps under way may yet move that. The seats are read before any balance, so a swap
 * that ends in between counts twice, which makes an offer smaller and never larger.
 *
 * @param balance in base units, less what is kept for gas
 * @param spent what the offers of one purpose have given, or still may; it is read only if asked for
 */
public record WalletPosition(
        Function<ChainAsset, BigInteger> balance, List<SeatState> live, Supplier<OfferFill> spent) {
    /** The least that the wallet will hold, however its swaps end. */
    public BigInteger atLeast(ChainAsset asset) {
        return balance.apply(asset)
                .subtract(sum(asset, seat -> seat.drawsOnOffers() ? seat.outgoingLegs() : List.of()));
    }

    /** The most that the wallet will hold, however its swaps end. What is locked, or is about to be, may come back. */
    public BigInteger atMost(ChainAsset asset) {
        return balance.apply(asset)
                .add(sum(asset, seat -> seat.drawsOnOffers() ? seat.incomingLegs() : List.of()))
                .add(sum(asset, SeatState::outgoingLegs));
    }

    /** Whether a swap under way moves the asset. */
    public boolean isMoving(ChainAsset asset) {
        return sum(asset, SeatState::incomingLegs)
                        .add(sum(asset, SeatState::outgoingLegs))
                        .signum()
                > 0;
    }

    private BigInteger sum(ChainAsset asset, Function<SeatState, List<Leg>> legs) {
        return live.stream()
                .flatMap(seat -> legs.apply(seat).stream())
                .filter(leg -> leg.asset().equals(asset))
                .map(Leg::amount)
                .reduce(BigInteger.ZERO, BigInteger::add);
    }
}
