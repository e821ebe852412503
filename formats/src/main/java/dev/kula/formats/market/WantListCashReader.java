package dev.kula.formats.market;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads the cash of TradeMaximizerOz's want lists. {@code (user) $20 : A B} bids up to 20 for one of A and B, a want of
 * {@code $15} takes any other user's bid of 15 or more, and {@code (user) LIMIT : $50} bounds what the user pays in all.
 */
final class WantListCashReader {
    private static final Pattern AMOUNT = Pattern.compile("\\$[0-9][0-9.,]*");

    /** The id names both the bid's offer and the item that stands for its money. */
    record Bid(String id, WantListLine list, BigDecimal amount) {}

    private final TextFile file;
    private final List<String> warnings;
    private final List<Bid> bids = new ArrayList<>();
    private final Map<String, Integer> bidsByName = new HashMap<>();
    private final Map<String, BigDecimal> statedLimits = new HashMap<>();
    private final CashAskingPrices prices = new CashAskingPrices();

    WantListCashReader(TextFile file, List<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    static boolean isAmount(String word) {
        return word.startsWith("$") && AMOUNT.matcher(word).matches();
    }

    static boolean isBid(WantListLine list) {
        return list.user() != null && isAmount(list.item());
    }

    /** In a file with no bids, LIMIT may be the name of an item. */
    static boolean isLimit(WantListLine list, boolean fileHasBids) {
        return list.user() != null
                && list.item().equalsIgnoreCase("LIMIT")
                && (fileHasBids || isAmount(list.wants().strip()));
    }

    /** Returns the bid's id. A user may bid one amount many times, and no name in a file holds a #. */
    String addBid(WantListLine list) {
        String name = list.item() + "@" + list.owner();
        String id = name + "#" + bidsByName.merge(name, 1, Integer::sum);
        bids.add(new Bid(id, list, amount(list, list.item())));
        prices.addBid(id);
        return id;
    }

    void addLimit(WantListLine list) {
        String word = list.wants().strip();
        if (!isAmount(word)) {
            throw file.error(list.line(), "a LIMIT on cash is one amount; write it as in (user) LIMIT : $50");
        }
        if (statedLimits.containsKey(list.owner())) {
            warnings.add(file.warning(
                    list.line(), DisplayText.quoted(list.owner()) + " has a LIMIT already; the lower one holds"));
        }
        statedLimits.merge(list.owner(), amount(list, word), BigDecimal::min);
    }

    /** Returns the bids that meet an offer's asking price. A bid that met an earlier price on the list pays that one. */
    List<String> addAsk(String offer, WantListLine list, String word) {
        BigDecimal ask = amount(list, word);
        List<String> met = bids.stream()
                .filter(bid ->
                        bid.amount().compareTo(ask) >= 0 && !bid.list().owner().equals(list.owner()))
                .map(Bid::id)
                .filter(bid -> prices.find(offer, bid).isEmpty())
                .toList();
        met.forEach(bid -> prices.addAsk(offer, bid, ask));
        return met;
    }

    CashAskingPrices prices() {
        return prices;
    }

    /** One for each bidder. A user who states no LIMIT pays no more in all than their highest bid. */
    List<SpendingLimitEnforcer.UserBudget> budgets() {
        Map<String, List<Bid>> byUser = new LinkedHashMap<>();
        bids.forEach(bid -> byUser.computeIfAbsent(bid.list().owner(), first -> new ArrayList<>())
                .add(bid));
        List<SpendingLimitEnforcer.UserBudget> budgets = new ArrayList<>();
        byUser.forEach((user, own) -> {
            BigDecimal highest = own.stream().map(Bid::amount).reduce(BigDecimal.ZERO, BigDecimal::max);
            if (own.size() > 1 && !statedLimits.containsKey(user)) {
                warnings.add(file.warning(
                        own.getFirst().list().line(),
                        DisplayText.quoted(user) + " has no LIMIT, so pays at most $" + highest.toPlainString()
                                + " in all"));
            }
            budgets.add(new SpendingLimitEnforcer.UserBudget(
                    statedLimits.getOrDefault(user, highest),
                    own.stream().map(Bid::id).toList()));
        });
        return budgets;
    }

    private BigDecimal amount(WantListLine list, String word) {
        return BadInputException.checking(
                file.path() + ":" + list.line() + ": cash", () -> DecimalParser.parse(word.substring(1)));
    }
}
