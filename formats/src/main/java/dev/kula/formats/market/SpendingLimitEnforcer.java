package dev.kula.formats.market;

import dev.kula.matching.Leg;
import dev.kula.matching.Offer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shares each user's LIMIT among their cash bids, as a ceiling on each, so that no result can overspend it. The best
 * sharing is a knapsack problem. This solves the trade, rules out the payments that do not fit, and repeats.
 */
final class SpendingLimitEnforcer {
    /** The first rounds rule out one seller for a user, which loses least. Later ones lower ceilings, which ends sooner. */
    private static final int GENTLE_ROUNDS = 10;

    private static final int MOST_ROUNDS = 50;

    /** One user's limit, and the ids of their bids. */
    record UserBudget(BigDecimal limit, List<String> bids) {}

    private record Payment(String seller, String bid, BigDecimal price) {}

    private record Sale(String seller, String bid) {}

    private final List<Offer> offers;
    private final CashAskingPrices prices;
    private final List<UserBudget> exceedable = new ArrayList<>();
    private final Map<String, BigDecimal> ceilings = new HashMap<>();
    private final Set<Sale> ruledOut = new HashSet<>();

    SpendingLimitEnforcer(List<Offer> offers, CashAskingPrices prices, List<UserBudget> budgets) {
        this.offers = offers;
        this.prices = prices;
        for (UserBudget budget : budgets) {
            budget.bids().forEach(bid -> ceilings.put(bid, budget.limit()));
            BigDecimal most = budget.bids().stream()
                    .map(bid -> prices.highestAsk(bid, budget.limit()))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            if (most.compareTo(budget.limit()) > 0) {
                exceedable.add(budget);
            }
        }
    }

    /** Whether some user's bids could together cost more than their limit. */
    boolean needsSharing() {
        return !exceedable.isEmpty();
    }

    /** The offers, without the sales whose price is above the bid's ceiling. */
    List<Offer> affordableOffers() {
        return ceilings.isEmpty()
                ? offers
                : offers.stream()
                        .map(offer -> UncappedTradeSolver.keepWants(
                                offer,
                                want -> prices.find(offer.id(), want.asset())
                                        .filter(price -> price.compareTo(ceilings.get(want.asset())) > 0
                                                || ruledOut.contains(new Sale(offer.id(), want.asset())))
                                        .isEmpty()))
                        .toList();
    }

    void shareLimits(@Nullable Long nontradeCost) {
        Map<String, Payment> payments = new HashMap<>();
        boolean overspent = true;
        for (int round = 0; overspent && round < MOST_ROUNDS; round++) {
            payments.clear();
            for (Leg leg : UncappedTradeSolver.solve(affordableOffers(), nontradeCost)) {
                prices.find(leg.to(), leg.asset())
                        .ifPresent(price -> payments.put(leg.asset(), new Payment(leg.to(), leg.asset(), price)));
            }
            overspent = false;
            for (UserBudget budget : exceedable) {
                overspent |= dropWhatDoesNotFit(budget, payments, round < GENTLE_ROUNDS);
            }
        }
        ruledOut.clear();
        Map<String, BigDecimal> paid =
                payments.values().stream().collect(Collectors.toMap(Payment::bid, Payment::price));
        exceedable.forEach(budget -> fixCeilings(budget, paid));
    }

    /** Keeps the cheapest payments, since that keeps the most. Returns whether it dropped any. */
    private boolean dropWhatDoesNotFit(UserBudget budget, Map<String, Payment> payments, boolean gently) {
        List<Payment> own = budget.bids().stream()
                .flatMap(bid -> Stream.ofNullable(payments.get(bid)))
                .sorted(Comparator.comparing(Payment::price))
                .toList();
        BigDecimal left = budget.limit();
        boolean dropped = false;
        for (Payment payment : own) {
            if (payment.price().compareTo(left) <= 0) {
                left = left.subtract(payment.price());
                continue;
            }
            if (gently) {
                budget.bids().forEach(bid -> ruledOut.add(new Sale(payment.seller(), bid)));
            } else {
                ceilings.put(payment.bid(), left);
            }
            payments.remove(payment.bid());
            dropped = true;
        }
        return dropped;
    }

    /** Each bid keeps what it paid. The rest of the limit goes to the first bids that can use it, for searches with a cap. */
    private void fixCeilings(UserBudget budget, Map<String, BigDecimal> paid) {
        BigDecimal left = budget.bids().stream()
                .map(bid -> paid.getOrDefault(bid, BigDecimal.ZERO))
                .reduce(budget.limit(), BigDecimal::subtract);
        for (String bid : budget.bids()) {
            BigDecimal available = left.add(paid.getOrDefault(bid, BigDecimal.ZERO));
            BigDecimal ceiling = prices.highestAsk(bid, available);
            ceilings.put(bid, ceiling);
            left = available.subtract(ceiling);
        }
    }
}
