package dev.kula.matching.rates;

import dev.kula.matching.Holding;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The market as a linear program, less its cap, minimums and counterparties. Each trade has a most that it can give,
 * and draws on the limits that it shares with other trades. Every rounding loosens the program.
 */
final class LinearProgramLimits {
    static final MathContext DOWN = new MathContext(18, RoundingMode.FLOOR);
    static final MathContext UP = new MathContext(18, RoundingMode.CEILING);

    /** A trade uses {@code share} of a limit for each base unit that it gives. */
    record Draw(int trade, BigDecimal share) {}

    /** A maximum, a maxWorth or a holding. */
    record Limit(BigDecimal size, List<Draw> draws) {}

    private enum Kind {
        GIVE,
        WANT,
        WORTH
    }

    private record Key(Kind kind, int number) {}

    final BigDecimal[] most;
    final List<Limit> shared;

    private final Map<Record, Limit> all = new LinkedHashMap<>();

    LinearProgramLimits(RateNetwork network) {
        most = new BigDecimal[network.trades.length];
        Map<Holding, BigInteger> holdings = network.market.holdings();
        for (int number = 0; number < most.length; number++) {
            TradeArc trade = network.trades[number];
            most[number] = new BigDecimal(trade.give().max());
            draw(number, new Key(Kind.GIVE, trade.giveLine()), most[number], BigDecimal.ONE);
            BigInteger wanted = trade.want().max();
            if (wanted != null) {
                draw(number, new Key(Kind.WANT, trade.wantLine()), new BigDecimal(wanted), trade.ask());
            }
            BigDecimal maxWorth = trade.offer().maxWorth();
            if (maxWorth != null) {
                draw(
                        number,
                        new Key(Kind.WORTH, trade.place()),
                        maxWorth,
                        trade.give().worth());
            }
            if (holdings != null && !network.isRelay(trade.to())) {
                Holding holding =
                        new Holding(trade.offer().owner(), trade.give().asset());
                draw(number, holding, new BigDecimal(holdings.getOrDefault(holding, BigInteger.ZERO)), BigDecimal.ONE);
            }
        }
        shared = all.values().stream().filter(this::canBind).toList();
    }

    private void draw(int trade, Record key, BigDecimal size, BigDecimal share) {
        if (share.signum() > 0) {
            most[trade] = most[trade].min(size.divide(share, UP));
            all.computeIfAbsent(key, absent -> new Limit(size, new ArrayList<>()))
                    .draws()
                    .add(new Draw(trade, share));
        }
    }

    private boolean canBind(Limit limit) {
        return limit.draws().size() > 1
                && limit.draws().stream()
                                .map(draw -> most[draw.trade()].multiply(draw.share()))
                                .reduce(BigDecimal.ZERO, BigDecimal::add)
                                .compareTo(limit.size())
                        > 0;
    }
}
