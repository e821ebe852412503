package dev.kula.cli.demo;

import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Swap;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.Map;
import java.util.Objects;

/** Maps signed ids and on-chain assets back to the names that the market file uses. */
record MarketNameLookup(Market market, Map<Bytes32, String> offers, MarketToProtocolOfferConverter translator) {
    String offer(Bytes32 id) {
        return Objects.requireNonNull(offers.get(id));
    }

    String owner(Bytes32 offer) {
        return market.offer(offer(offer)).owner();
    }

    String ownerOfSeat(Proposal proposal, int seat) {
        return owner(proposal.seats().get(seat).offers().getFirst());
    }

    Leg leg(dev.kula.protocol.swap.Leg leg) {
        return new Leg(offer(leg.from()), offer(leg.to()), translator.nameOf(leg.asset()), leg.amount());
    }

    Swap swap(Proposal proposal) {
        return new Swap(
                offer(proposal.seats().get(proposal.leader()).offers().getFirst()),
                proposal.legs().stream().map(this::leg).toList());
    }

    /** Such as "1.5 ETH". */
    String amount(String asset, BigInteger units) {
        return market.asset(asset).tokens(units).toPlainString() + " " + asset;
    }

    String amount(dev.kula.protocol.swap.Leg leg) {
        return amount(translator.nameOf(leg.asset()), leg.amount());
    }
}
