package dev.kula.agent.wants;

import dev.kula.agent.intent.Prices;
import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.util.function.Supplier;

/** What a rule asks for what it gives. */
public sealed interface Rate {
    /** So many whole tokens of any one match, for all that the rule gives. */
    record Fixed(BigDecimal tokens) implements Rate {
        public Fixed {
            Require.that(tokens.signum() > 0, "the amount must be more than zero");
        }
    }

    /** The same value at the owner's prices, less at most this share of it. */
    record AtPrices(Supplier<Prices> prices, BigDecimal slippage) implements Rate {
        public AtPrices {
            Require.that(
                    slippage.signum() >= 0 && slippage.compareTo(BigDecimal.ONE) < 0, "the slippage lies below 100%");
        }
    }
}
