package dev.kula.bench.peers;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A market with rates as a linear program, for GLOP. It has a variable for each line, in whole tokens, and balances each
 * asset. It knows no cap, minimum or counterparty, and lets an owner trade with itself, so its optimum is a bound.
 */
public final class GlopPeer {
    private static final double NONE = Double.POSITIVE_INFINITY;

    /** Orders write "no limit" as a huge number, on which GLOP would fail. Dropping a limit keeps the bound. */
    private static final double HUGE = 1e15;

    /** GLOP also fails on absurd rates, so a rate is eased where one worth is below this share of another. */
    private static final double TINY = 1e-7;

    private final Market market;
    private final MPSolver solver;
    private final Map<Holding, MPConstraint> balances = new HashMap<>();
    private final Map<Holding, MPConstraint> stocks = new HashMap<>();

    private GlopPeer(Market market, MPSolver solver) {
        this.market = market;
        this.solver = solver;
    }

    public static PeerResult glop(Market market) {
        Loader.loadNativeLibraries();
        MPSolver solver = MPSolver.createSolver("GLOP");
        try {
            GlopPeer program = new GlopPeer(market, solver);
            market.offers().forEach(program::add);
            solver.objective().setMaximization();
            long started = System.nanoTime();
            MPSolver.ResultStatus status = solver.solve();
            Duration solveCall = Duration.ofNanos(System.nanoTime() - started);
            if (status != MPSolver.ResultStatus.OPTIMAL) {
                throw new UnsupportedMarketException("GLOP answers " + status);
            }
            return new PeerResult(Math.round(solver.objective().value()), false, solveCall);
        } finally {
            solver.delete();
        }
    }

    private void add(Offer offer) {
        double scale = Stream.<Line>concat(offer.gives().stream(), offer.wants().stream())
                .mapToDouble(this::worth)
                .reduce(Double.MIN_NORMAL, Math::max);
        MPConstraint fair = solver.makeConstraint(0, NONE);
        BigDecimal maxWorth = offer.maxWorth();
        MPConstraint spent = maxWorth == null ? null : solver.makeConstraint(-NONE, maxWorth.doubleValue() / scale);
        for (Give give : offer.gives()) {
            MPVariable given = variable(offer, give, 1);
            fair.setCoefficient(given, worth(give) / scale < TINY ? 0 : -worth(give) / scale);
            if (spent != null) {
                spent.setCoefficient(given, worth(give) / scale);
            }
            drawOnHolding(offer, give, given);
        }
        for (Want want : offer.wants()) {
            MPVariable taken = variable(offer, want, -1);
            fair.setCoefficient(taken, Math.max(TINY, worth(want) / scale));
            if (!Asset.isRelay(want.asset())) {
                BigDecimal price =
                        Objects.requireNonNullElse(market.asset(want.asset()).price(), BigDecimal.ONE);
                solver.objective()
                        .setCoefficient(taken, price.multiply(want.weight()).doubleValue());
            }
        }
    }

    private MPVariable variable(Offer offer, Line line, int sign) {
        MPVariable variable = solver.makeNumVar(0, limit(line, line.max()), "");
        Holding hub = new Holding(Asset.isRelay(line.asset()) ? offer.owner() : "", line.asset());
        balances.computeIfAbsent(hub, absent -> solver.makeConstraint(0, 0)).setCoefficient(variable, sign);
        return variable;
    }

    private void drawOnHolding(Offer offer, Give give, MPVariable given) {
        Map<Holding, BigInteger> holdings = market.holdings();
        if (holdings != null && !Asset.isRelay(give.asset())) {
            stocks.computeIfAbsent(
                            new Holding(offer.owner(), give.asset()),
                            holding -> solver.makeConstraint(
                                    -NONE, limit(give, holdings.getOrDefault(holding, BigInteger.ZERO))))
                    .setCoefficient(given, 1);
        }
    }

    private double limit(Line line, @Nullable BigInteger amount) {
        double tokens = amount == null
                ? NONE
                : market.asset(line.asset()).tokens(amount).doubleValue();
        return tokens > HUGE ? NONE : tokens;
    }

    private double worth(Line line) {
        return line.worth()
                .scaleByPowerOfTen(market.asset(line.asset()).decimals())
                .doubleValue();
    }
}
