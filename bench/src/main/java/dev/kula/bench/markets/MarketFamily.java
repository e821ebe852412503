package dev.kula.bench.markets;

import dev.kula.matching.Market;
import java.util.SplittableRandom;

/** The kinds of generated market. All but the last are one for one. */
public enum MarketFamily {
    /** Quantities of a few assets; each owner deals with some of its neighbours on a circle. */
    LINKED,

    /** Quantities with weighted wants; everyone deals with everyone, and few assets are popular. */
    OPEN,

    /** A math trade: single items, long want lists, and dummies that guard against getting two copies of a title. */
    ITEMS,
    /** Limit orders on a few tokens of mixed decimals, with rates near the reference prices. */
    LIMIT;

    /** The same arguments give the same market. Dummies come on top of the offers asked for. */
    public Market generate(int offers, long seed) {
        var random = new SplittableRandom(seed);
        return switch (this) {
            case LINKED -> PortfolioMarketGenerator.linked(offers, random);
            case OPEN -> PortfolioMarketGenerator.open(offers, random);
            case ITEMS -> WantListGenerator.generate(offers, random);
            case LIMIT -> LimitOrderGenerator.generate(offers, random);
        };
    }
}
