package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;

/** Short ways to write markets. An offer's owner is the first letter of its id, in upper case. */
final class Markets {
    private Markets() {}

    static Market market(Offer... offers) {
        return new Market(List.of(), List.of(offers));
    }

    static Offer offer(String id, Give give, Want... wants) {
        return Offer.of(id, String.valueOf(Character.toUpperCase(id.charAt(0))), List.of(give), List.of(wants));
    }

    static Give give(String asset, long max) {
        return give(asset, max, "1");
    }

    static Give give(String asset, long max, String worth) {
        return Give.of(asset, BigInteger.valueOf(max), new BigDecimal(worth));
    }

    static Want want(String asset) {
        return want(asset, "1");
    }

    static Want want(String asset, String worth) {
        return Want.of(asset, new BigDecimal(worth));
    }

    static Leg leg(String from, String to, String asset, long amount) {
        return new Leg(from, to, asset, BigInteger.valueOf(amount));
    }
}
