package dev.kula.coordinator.book;

import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The terms that an offer needs, so that its agent will accept any swap that this coordinator proposes.
 *
 * @param longestLockup the lock-up of the longest swap that can be proposed
 */
public record OfferAdmissionRules(NetworkConfig network, Duration longestLockup) {

    /** Why the offer cannot take part at the given time, or empty if it can. */
    public Optional<RequestRefusedException> objection(Offer offer, Instant time) {
        if (!offer.market().equals(network.market())) {
            return refuse(
                    ProblemType.WRONG_MARKET,
                    "the offer is for market " + offer.market() + ", but this is " + network.market()
                            + "; after a devnet restarts, restart its coordinator too");
        }
        if (!offer.expiry().isAfter(time)) {
            return refuse(ProblemType.EXPIRED, "the offer expired at " + offer.expiry());
        }
        if (offer.reactionTime().compareTo(network.reactionTime()) > 0) {
            return refuse(
                    ProblemType.REACTION_TIME_TOO_LONG,
                    "the offer's reactionTime is " + offer.reactionTime().toSeconds() + " s, but deadlines here are "
                            + network.reactionTime().toSeconds() + " s apart");
        }
        if (offer.maxLockup().compareTo(longestLockup) < 0) {
            return refuse(
                    ProblemType.LOCKUP_TOO_SHORT,
                    "the offer's maxLockup is " + offer.maxLockup().toSeconds() + " s, but the longest swap here needs "
                            + longestLockup.toSeconds() + " s");
        }
        return Stream.concat(offer.give().stream(), offer.want().stream())
                .filter(line -> line.asset() instanceof ChainAsset asset
                        && network.chain(asset.chain()).isEmpty())
                .findFirst()
                .flatMap(line ->
                        refuse(ProblemType.UNKNOWN_CHAIN, line.asset() + " is on a chain that this market lacks"));
    }

    private static Optional<RequestRefusedException> refuse(ProblemType type, String detail) {
        return Optional.of(new RequestRefusedException(type, detail));
    }
}
