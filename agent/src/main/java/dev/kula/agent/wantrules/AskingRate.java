package dev.kula.agent.wantrules;

import dev.kula.agent.standing.PriceQuotes;
import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.util.function.Supplier;

/** What a rule asks for what it gives. */
public sealed interface AskingRate {
    /** So many whole tokens of any one match, for all that the rule gives. */
    record Fixed(BigDecimal tokens) implements AskingRate {
        public Fixed {
            Require.that(tokens.signum() > 0, "the amount must be more than zero");
        }
    }

    /** The same value at the owner's prices, less at most this share of it. */
    record AtPrices(Supplier<PriceQuotes> prices, BigDecimal slippage) implements AskingRate {
        public AtPrices {
            Require.that(
                    slippage.signum() >= 0 && slippage.compareTo(BigDecimal.ONE) < 0, "the slippage lies below 100%");
        }
    }
}
