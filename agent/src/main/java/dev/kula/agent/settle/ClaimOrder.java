package dev.kula.agent.settle;

import dev.kula.agent.seat.History;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.offer.Line;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Orders a seat's incoming legs for a wallet that cannot pay to claim them all at once. */
final class ClaimOrder {
    private ClaimOrder() {}

    /** By what the owner's own offer says that each leg is worth. */
    static List<Terms> mostValuableFirst(List<Terms> incoming, Proposal proposal, History history) {
        if (incoming.size() == 1) {
            return incoming;
        }
        Map<Bytes32, List<Line>> wants = new HashMap<>();
        Function<Terms, BigInteger> worth = lock -> wants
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
