package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Something that offers give and want.
 *
 * @param decimals one whole token is 10^decimals base units
 * @param price the stated reference price of one whole token; where none is stated, a token counts as 1
 */
public record Asset(String name, int decimals, @Nullable BigDecimal price) {
    public Asset {
        Preconditions.that(decimals >= 0, "asset %s has negative decimals", name);
        Preconditions.that(price == null || price.signum() >= 0, "asset %s has a negative price", name);
    }

    /** An asset with no decimals and no stated price. */
    public static Asset indivisible(String name) {
        return new Asset(name, 0, null);
    }

    /** A relay exists on no chain, passes only between one owner's offers, has no value and is no leg of the cap. */
    public static boolean isRelay(String name) {
        return name.startsWith("%");
    }

    /** The reference price of one base unit, which is also a line's worth where a market file states none. */
    public BigDecimal unitPrice() {
        return (price == null ? BigDecimal.ONE : price).scaleByPowerOfTen(-decimals);
    }

    /** An amount of base units, in whole tokens and with no trailing zeros. */
    public BigDecimal tokens(BigInteger amount) {
        return new BigDecimal(amount, decimals).stripTrailingZeros();
    }
}
