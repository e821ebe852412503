package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** What an offer says about one asset that it gives or wants. */
public sealed interface Line permits Give, Want {
    String asset();

    /** In any one swap the line moves nothing, or at least this many base units. */
    BigInteger min();

    /** The most base units that the line may still move, or null for no limit. */
    @Nullable
    BigInteger max();

    /** What one base unit is worth to the owner, in a unit that the offer's lines share. */
    BigDecimal worth();
}
