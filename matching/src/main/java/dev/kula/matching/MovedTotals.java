package dev.kula.matching;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The checker's own sums of what each offer has moved. The searches' ledger is not used, so the two cannot share a fault. */
final class MovedTotals {
    final Market market;

    private final @Nullable OfferTotals[] accounts;

    MovedTotals(Market market) {
        this.market = market;
        accounts = new OfferTotals[market.offers().size()];
    }

    /** Null if the market has no such offer. */
    @Nullable
    OfferTotals account(String id) {
        int place = market.placeOf(id);
        if (place >= 0 && accounts[place] == null) {
            accounts[place] = new OfferTotals(market.offers().get(place));
        }
        return place < 0 ? null : accounts[place];
    }

    List<OfferTotals> accounts() {
        List<OfferTotals> touched = new ArrayList<>();
        for (OfferTotals account : accounts) {
            if (account != null) {
                touched.add(account);
            }
        }
        return touched;
    }

    /** What {@link Matching#value} gives for the legs entered. */
    BigDecimal value() {
        BigDecimal value = BigDecimal.ZERO;
        for (OfferTotals account : accounts()) {
            for (int line = account.offer.gives().size(); line < account.lines(); line++) {
                BigInteger moved = account.moved(line);
                if (moved.signum() > 0 && account.line(line) instanceof Want want && !Asset.isRelay(want.asset())) {
                    value = value.add(new BigDecimal(moved)
                            .multiply(market.asset(want.asset()).unitPrice())
                            .multiply(want.weight()));
                }
            }
        }
        return value.stripTrailingZeros();
    }
}
