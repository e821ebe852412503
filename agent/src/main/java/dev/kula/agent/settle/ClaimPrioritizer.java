package dev.kula.agent.settle;

import dev.kula.agent.seat.WalletHistory;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Orders a seat's incoming legs for a wallet that cannot pay to claim them all at once. */
final class ClaimPrioritizer {
    private ClaimPrioritizer() {}

    /** Sorts the legs by the worth that the owner's own offer gives them. */
    static List<LockTerms> mostValuableFirst(List<LockTerms> incoming, Proposal proposal, WalletHistory history) {
        if (incoming.size() == 1) {
            return incoming;
        }
        Map<Bytes32, List<OfferLine>> wants = new HashMap<>();
        Function<LockTerms, BigInteger> worth = lock -> wants
                .computeIfAbsent(
                        proposal.legs().get(lock.leg()).to(),
                        offer -> history.signedOffer(offer).map(Offer::want).orElse(List.of()))
                .stream()
                .filter(line -> line.asset().equals(lock.amount().asset()))
                .map(line -> line.worth().multiply(lock.amount().units()))
                .findFirst()
                .orElse(BigInteger.ZERO);
        return incoming.stream().sorted(Comparator.comparing(worth).reversed()).toList();
    }
}
