package dev.kula.formats.market;

import static java.math.BigDecimal.ONE;

import dev.kula.formats.market.WantListOptions.Flag;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.FileLimits;
import dev.kula.formats.text.TextFile;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the want lists of a math trade, as TradeMaximizer does. Each list is an offer of one item for one item. */
final class WantListMarketReader {
    private static final TokenKindAndChain ITEM =
            new TokenKindAndChain(TokenKindAndChain.Kind.ERC721, TokenKindAndChain.DEFAULT_CHAIN);

    private final TextFile file;
    private final List<String> warnings;
    private final WantListFileParser document;
    private final WantListOptions options;
    private final WantListCashReader cash;
    private final Map<String, OfferedItem> items = new LinkedHashMap<>();
    private final Map<String, Integer> offersByOwner = new HashMap<>();
    private final Map<String, UnknownName> unknownNames = new LinkedHashMap<>();

    /** A list that was not skipped. Every want of the item shares this one copy of its id, which saves memory. */
    private record OfferedItem(String id, WantListLine list) {}

    private record UnknownName(int firstLine, int times) {}

    WantListMarketReader(TextFile file, List<String> warnings) {
        this.file = file;
        this.warnings = warnings;
        this.document = new WantListFileParser(file);
        this.options = document.options();
        this.cash = new WantListCashReader(file, warnings);
    }

    MarketFile read() {
        warnings.addAll(document.warnings());
        boolean hasBids = document.lists().stream().anyMatch(this::isBid);
        for (WantListLine list : document.lists()) {
            if (WantListCashReader.isLimit(list, hasBids) && !isOfficial(list.item())) {
                cash.addLimit(list);
            } else {
                admit(list);
            }
        }
        List<Offer> offers = new ArrayList<>();
        Map<String, TokenKindAndChain> placements = new LinkedHashMap<>();
        for (OfferedItem item : items.values()) {
            offers.add(offer(item));
            if (!item.list().isDummy()) {
                placements.put(item.id(), ITEM);
            }
        }
        unknownNames.forEach((name, unknown) ->
                warn(unknown.firstLine(), name, "is unknown; skipped " + DisplayText.count(unknown.times(), "time")));
        var limits = new SpendingLimitEnforcer(offers, cash.prices(), cash.budgets());
        if (options.has(Flag.HIDE_ERRORS)) {
            warnings.clear();
        }
        if (options.has(Flag.SHOW_MISSING)) {
            warnOfMissingLists();
        }
        WantListOffersWithinLimits narrowed = WantListOffersWithinLimits.of(limits, options.nontradeCost());
        if (narrowed.keptHome() > 0) {
            warnings.addFirst(file.path() + ": NONTRADE-COST gives up "
                    + DisplayText.count(narrowed.keptHome(), "trade") + " to avoid costly loops");
        }
        Market market =
                new Market(items.keySet().stream().map(Asset::indivisible).toList(), narrowed.offers());
        return new MarketFile(market, MarketFile.Format.WANTS, placements, warnings, cash.prices(), narrowed.bound());
    }

    private void admit(WantListLine list) {
        OfferedItem earlier = isBid(list) ? null : items.get(list.id());
        if (list.isDummy() && list.user() == null) {
            warn(list.line(), list.item(), "is a dummy, which needs a username; list skipped");
        } else if (list.isDummy() && !options.has(Flag.ALLOW_DUMMIES)) {
            warn(list.line(), list.item(), "is a dummy, which needs #! ALLOW-DUMMIES; list skipped");
        } else if (!list.isDummy() && !isBid(list) && document.hasNamesBlock() && !isOfficial(list.item())) {
            warn(list.line(), list.item(), "is not an official name; list skipped");
        } else if (earlier != null) {
            warn(
                    list.line(),
                    list.item(),
                    "has a list on line " + earlier.list().line() + "; this one is skipped");
        } else if (offersByOwner.merge(list.owner(), 1, Integer::sum) > FileLimits.OFFERS_AN_OWNER) {
            throw file.error(list.line(), "over the limit of " + FileLimits.OFFERS_AN_OWNER + " want lists a user");
        } else {
            OfferedItem item = new OfferedItem(isBid(list) ? cash.addBid(list) : list.id(), list);
            items.put(item.id(), item);
        }
    }

    private Offer offer(OfferedItem item) {
        WantListLine list = item.list();
        Map<String, Long> ranks = ranks(item);
        if (ranks.size() >= FileLimits.LINES_AN_OFFER) {
            throw file.error(
                    list.line(), "over the limit of " + FileLimits.LINES_AN_OFFER + " lines an offer; list fewer");
        }
        int accepted = acceptedWants(item, ranks.keySet());
        List<Want> wants = new ArrayList<>(ranks.size());
        ranks.forEach((wanted, rank) -> {
            // A trade through dummies costs what its first step does, so the order of a dummy's list has no effect.
            long cost = list.isDummy() ? 0 : options.scheme().cost(rank, accepted);
            wants.add(new Want(wanted, BigInteger.ZERO, BigInteger.ONE, ONE, ONE, cost));
        });
        List<Give> gives = List.of(Give.of(item.id(), BigInteger.ONE, ONE));
        return new Offer(item.id(), list.owner(), gives, wants, ONE, BigDecimal.ZERO, null, 0);
    }

    /** The wants that are not skipped, each with its rank. */
    private Map<String, Long> ranks(OfferedItem item) {
        WantListLine list = item.list();
        List<String> words = WantListLine.words(list.wants());
        Map<String, Long> ranks = LinkedHashMap.newLinkedHashMap(words.size());
        long rank = 1;
        for (String word : words) {
            int equals = word.indexOf('=');
            if (word.equals(";")) {
                rank += options.bigStep();
            } else if (equals < 0) {
                rank += add(item, word, rank, ranks);
            } else if (options.scheme() != WantPriorityScheme.EXPLICIT) {
                warn(list.line(), word, "has a priority, which needs #! EXPLICIT-PRIORITIES; skipped");
            } else if (equals == 0 || !isRank(word.substring(equals + 1))) {
                warn(list.line(), word, "is not NAME=NUMBER, with a number from 1 to 2^31-1; skipped");
            } else {
                rank = Long.parseLong(word.substring(equals + 1));
                rank += add(item, word.substring(0, equals), rank, ranks);
            }
        }
        return ranks;
    }

    /** Accepts or skips one want, and returns how far that moves the rank on. */
    private long add(OfferedItem item, String name, long rank, Map<String, Long> ranks) {
        WantListLine list = item.list();
        OfferedItem wanted = items.get(list.assetNamed(name));
        if (Asset.isRelay(name) && list.user() == null) {
            warn(list.line(), name, "is a dummy, which needs a username; skipped");
        } else if (wanted == null && isOfficial(name)) {
            return options.smallStep();
        } else if (wanted == null && WantListCashReader.isAmount(name) && isBid(list)) {
            warn(list.line(), name, "is cash, which a bid of cash cannot buy; skipped");
        } else if (wanted == null && WantListCashReader.isAmount(name)) {
            requireRankFits(list, name, rank);
            cash.addAsk(item.id(), list, name).forEach(bid -> ranks.put(bid, rank));
            return options.smallStep();
        } else if (wanted == null) {
            unknownNames.merge(
                    list.assetNamed(name),
                    new UnknownName(list.line(), 1),
                    (known, again) -> new UnknownName(known.firstLine(), known.times() + 1));
        } else if (name.equals(list.item())) {
            warn(list.line(), name, "is on its own want list; skipped");
        } else if (ranks.containsKey(wanted.id())) {
            if (!options.has(Flag.HIDE_REPEATS)) {
                warn(list.line(), name, "is repeated in the list; skipped");
            }
        } else if (!wanted.list().isDummy() && wanted.list().owner().equals(list.owner())) {
            warn(list.line(), name, "belongs to the same user; skipped");
        } else {
            requireRankFits(list, name, rank);
            ranks.put(wanted.id(), rank);
            return options.smallStep();
        }
        return 0;
    }

    private void requireRankFits(WantListLine list, String name, long rank) {
        if (rank > Integer.MAX_VALUE && options.scheme() != WantPriorityScheme.NONE) {
            throw file.error(list.line(), DisplayText.quoted(name) + " has a rank above 2^31-1; use smaller steps");
        }
    }

    /** An asking price counts as one want, however many bids meet it. */
    private int acceptedWants(OfferedItem item, Set<String> wanted) {
        if (wanted.stream().noneMatch(cash.prices()::isBid)) {
            return wanted.size();
        }
        return (int) wanted.stream()
                .map(asset -> cash.prices()
                        .find(item.id(), asset)
                        .map(ask -> "#" + ask)
                        .orElse(asset))
                .distinct()
                .count();
    }

    /** An official name is an item, even if it looks like an amount. */
    private boolean isBid(WantListLine list) {
        return WantListCashReader.isBid(list) && !isOfficial(list.item());
    }

    private void warnOfMissingLists() {
        document.lineByOfficialName().forEach((name, line) -> {
            if (!items.containsKey(name)) {
                warn(line, name, "has no want list");
            }
        });
    }

    private boolean isOfficial(String name) {
        return document.lineByOfficialName().containsKey(name);
    }

    private static boolean isRank(String digits) {
        return WantListOptions.fits(digits, Integer.SIZE) && Long.parseLong(digits) > 0;
    }

    private void warn(int line, String name, String problem) {
        warnings.add(file.warning(line, DisplayText.quoted(name) + " " + problem));
    }
}
