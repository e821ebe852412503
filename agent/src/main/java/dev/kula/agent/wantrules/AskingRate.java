package dev.kula.agent.wantrules;

import dev.kula.agent.standing.PriceQuotes;
import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.util.function.Supplier;

/** What a want rule asks in return for what it gives. */
public sealed interface AskingRate {
    /** The least to accept in return for all that the rule gives, in whole tokens of any one matching asset. */
    record Fixed(BigDecimal tokens) implements AskingRate {
        public Fixed {
            Require.that(tokens.signum() > 0, "the amount must be more than zero");
        }
    }

    /** Equal value at the owner's prices, less at most the slippage, which is a fraction of that value. */
    record AtPrices(Supplier<PriceQuotes> prices, BigDecimal slippage) implements AskingRate {
        public AtPrices {
            Require.that(
                    slippage.signum() >= 0 && slippage.compareTo(BigDecimal.ONE) < 0, "the slippage lies below 100%");
        }
    }
}
