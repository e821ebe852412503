package dev.kula.agent.history;

import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.QuotedPrice;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one swap meant for the wallet. The amounts are the swap's terms, which moved only if it settled.
 *
 * @param time when the swap ended, or last changed if it is under way
 * @param isTimeEstimated true if neither the journal nor a chain has the time, so that a deadline stands in for it
 * @param gas what the wallet paid on each chain where it paid any, or null if a node could not tell
 * @param isOwed whether a payout to the wallet failed, and still waits to be withdrawn
 */
public record SwapRecord(
        SeatState seat,
        Instant time,
        boolean isTimeEstimated,
        @Nullable List<GasPaid> gas,
        boolean isOwed) {
    /** Gas on one chain, and its cost in that chain's coin. */
    public record GasPaid(long gasUsed, Amount fee) {
        GasPaid plus(GasPaid other) {
            return new GasPaid(
                    gasUsed + other.gasUsed, new Amount(fee.asset(), fee.units().add(other.fee.units())));
        }
    }

    public List<Amount> gives() {
        return totals(seat.outgoingLegs());
    }

    public List<Amount> receives() {
        return totals(seat.incomingLegs());
    }

    /** "settled", "refunded", "aborted" or "unpaid", and "settling" until the swap has ended. */
    public String outcome() {
        return seat instanceof SeatState.Closed closed ? closed.outcome().name().toLowerCase(Locale.ROOT) : "settling";
    }

    /** "direct" for a swap in one transaction, "joint" if a leg of the seat is in a joint lock, and else "separate". */
    public String locks() {
        Proposal proposal = seat.proposal();
        Set<Integer> own = proposal.legNumbersAt(seat.seat());
        boolean isJoint = proposal.jointGroups().stream().anyMatch(lock -> !Collections.disjoint(lock.legs(), own));
        return proposal.isDirect() ? "direct" : isJoint ? "joint" : "separate";
    }

    /** Empty if the swap moved several assets one way. */
    public Optional<QuotedPrice> price(AssetCatalog catalog) {
        return gives().size() == 1 && receives().size() == 1
                ? Optional.of(QuotedPrice.of(gives().getFirst(), receives().getFirst(), catalog))
                : Optional.empty();
    }

    /** Adds up legs on chain by their asset. */
    public static List<Amount> totals(List<Leg> legs) {
        Map<ChainAsset, BigInteger> units = new LinkedHashMap<>();
        legs.forEach(leg -> units.merge((ChainAsset) leg.asset(), leg.amount(), BigInteger::add));
        return units.entrySet().stream()
                .map(each -> new Amount(each.getKey(), each.getValue()))
                .toList();
    }
}
