package dev.kula.matching.amounts;

import dev.kula.matching.Asset;
import dev.kula.matching.Leg;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises swaps that are worth too little to settle, at reference prices and with no weights. */
public final class DustFilter {
    private static final BigDecimal DEFAULT_FLOOR = new BigDecimal("0.001");

    private final MarketIndex index;
    private final @Nullable BigDecimal stated;

    public DustFilter(MarketIndex index, Options options) {
        this.index = index;
        stated = options.minValue();
    }

    public BigDecimal floor() {
        return stated == null ? DEFAULT_FLOOR : stated;
    }

    /** The default floor spares a swap that moves an indivisible asset, or one whose value nobody has stated. */
    public boolean covers(Asset asset) {
        return stated != null || (asset.price() != null && asset.decimals() > 0);
    }

    public boolean isDust(Swap swap) {
        BigDecimal value = BigDecimal.ZERO;
        for (Leg leg : swap.legs()) {
            if (!leg.isRelay()) {
                Asset asset = index.asset(leg.asset());
                if (!covers(asset)) {
                    return false;
                }
                value = value.add(asset.unitPrice().multiply(new BigDecimal(leg.amount())));
                if (value.compareTo(floor()) >= 0) {
                    return false;
                }
            }
        }
        return true;
    }

    public List<Swap> keepOthers(List<Swap> swaps) {
        return swaps.stream().filter(swap -> !isDust(swap)).toList();
    }
}
