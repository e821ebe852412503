package dev.kula.formats.market;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** For each cash bid of a wants file, the offers that would take it and the price that each of them asks. */
final class CashAskingPrices {
    private final Map<String, Map<String, BigDecimal>> asksByBid = new HashMap<>();

    void addBid(String bid) {
        asksByBid.put(bid, new HashMap<>());
    }

    void addAsk(String offer, String bid, BigDecimal price) {
        Objects.requireNonNull(asksByBid.get(bid)).put(offer, price);
    }

    boolean isBid(String asset) {
        return asksByBid.containsKey(asset);
    }

    Optional<BigDecimal> find(String offer, String bid) {
        return Optional.ofNullable(asksByBid.getOrDefault(bid, Map.of()).get(offer));
    }

    /** The most that the bid can cost its owner if it pays no more than the ceiling. */
    BigDecimal highestAsk(String bid, BigDecimal ceiling) {
        return asksByBid.getOrDefault(bid, Map.of()).values().stream()
                .filter(ask -> ask.compareTo(ceiling) <= 0)
                .reduce(BigDecimal.ZERO, BigDecimal::max);
    }
}
