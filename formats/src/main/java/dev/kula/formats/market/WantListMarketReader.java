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
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the want lists of a math trade, as TradeMaximizer does. Each list is an offer of one item for one item. */
final class WantListMarketReader {
    private static final TokenPlacement ITEM =
            new TokenPlacement(TokenPlacement.Kind.ERC721, TokenPlacement.DEFAULT_CHAIN);

    private final TextFile file;
    private final List<String> warnings;
    private final WantListFileParser document;
    private final WantListOptions options;
    private final Map<String, Item> items = new LinkedHashMap<>();
    private final Map<String, Integer> offersByOwner = new HashMap<>();
    private final Map<String, UnknownName> unknownNames = new LinkedHashMap<>();

    /** A list that stands. Every want of the item shares this one copy of its id. */
    private record Item(String id, WantListLine list) {}

    private record UnknownName(int firstLine, int times) {}

    WantListMarketReader(TextFile file, List<String> warnings) {
        this.file = file;
        this.warnings = warnings;
        this.document = new WantListFileParser(file);
        this.options = document.options();
    }

    MarketFile read() {
        warnings.addAll(document.warnings());
        document.lists().forEach(this::admit);
        List<Offer> offers = new ArrayList<>();
        Map<String, TokenPlacement> placements = new LinkedHashMap<>();
        for (Item item : items.values()) {
            offers.add(offer(item));
            if (!item.list().isDummy()) {
                placements.put(item.id(), ITEM);
            }
        }
        unknownNames.forEach((name, unknown) ->
                warn(unknown.firstLine(), name, "is unknown; skipped " + DisplayText.count(unknown.times(), "time")));
        if (options.has(Flag.HIDE_ERRORS)) {
            warnings.clear();
        }
        if (options.has(Flag.SHOW_MISSING)) {
            warnOfMissingLists();
        }
        Market market =
                new Market(items.keySet().stream().map(Asset::indivisible).toList(), offers);
        return new MarketFile(
                market, MarketFile.Format.WANTS, Collections.unmodifiableMap(placements), List.copyOf(warnings));
    }

    private void admit(WantListLine list) {
        Item earlier = items.get(list.id());
        if (list.isDummy() && list.user() == null) {
            warn(list.line(), list.item(), "is a dummy, which needs a username; list skipped");
        } else if (list.isDummy() && !options.has(Flag.ALLOW_DUMMIES)) {
            warn(list.line(), list.item(), "is a dummy, which needs #! ALLOW-DUMMIES; list skipped");
        } else if (!list.isDummy() && document.hasNamesBlock() && !isOfficial(list.item())) {
            warn(list.line(), list.item(), "is not an official name; list skipped");
        } else if (earlier != null) {
            warn(
                    list.line(),
                    list.item(),
                    "has a list on line " + earlier.list().line() + "; this one is skipped");
        } else if (offersByOwner.merge(list.owner(), 1, Integer::sum) > FileLimits.OFFERS_AN_OWNER) {
            throw file.error(list.line(), "over the limit of " + FileLimits.OFFERS_AN_OWNER + " want lists a user");
        } else {
            Item item = new Item(list.id(), list);
            items.put(item.id(), item);
        }
    }

    private Offer offer(Item item) {
        WantListLine list = item.list();
        Map<String, Long> ranks = ranks(list);
        if (ranks.size() >= FileLimits.LINES_AN_OFFER) {
            throw file.error(
                    list.line(), "over the limit of " + FileLimits.LINES_AN_OFFER + " lines an offer; list fewer");
        }
        List<Want> wants = new ArrayList<>(ranks.size());
        ranks.forEach((wanted, rank) -> {
            // A trade through dummies costs what its first step does, so the order of a dummy's list has no effect.
            long cost = list.isDummy() ? 0 : options.scheme().cost(rank, ranks.size());
            wants.add(new Want(wanted, BigInteger.ZERO, BigInteger.ONE, ONE, ONE, cost));
        });
        List<Give> gives = List.of(Give.of(item.id(), BigInteger.ONE, ONE));
        return new Offer(item.id(), list.owner(), gives, wants, ONE, BigDecimal.ZERO, null, 0);
    }

    /** The wants that stand, each with its rank. */
    private Map<String, Long> ranks(WantListLine list) {
        List<String> words = WantListLine.words(list.wants());
        Map<String, Long> ranks = LinkedHashMap.newLinkedHashMap(words.size());
        long rank = 1;
        for (String word : words) {
            int equals = word.indexOf('=');
            if (word.equals(";")) {
                rank += options.bigStep();
            } else if (equals < 0) {
                rank += add(list, word, rank, ranks);
            } else if (options.scheme() != WantPriorityScheme.EXPLICIT) {
                warn(list.line(), word, "has a priority, which needs #! EXPLICIT-PRIORITIES; skipped");
            } else if (equals == 0 || !isRank(word.substring(equals + 1))) {
                warn(list.line(), word, "is not NAME=NUMBER, with a number from 1 to 2^31-1; skipped");
            } else {
                rank = Long.parseLong(word.substring(equals + 1));
                rank += add(list, word.substring(0, equals), rank, ranks);
            }
        }
        return ranks;
    }

    /** Accepts or skips one want, and returns how far that moves the rank on. */
    private long add(WantListLine list, String name, long rank, Map<String, Long> ranks) {
        Item wanted = items.get(list.assetNamed(name));
        if (Asset.isRelay(name) && list.user() == null) {
            warn(list.line(), name, "is a dummy, which needs a username; skipped");
        } else if (wanted == null && isOfficial(name)) {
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
        } else if (rank > Integer.MAX_VALUE && options.scheme() != WantPriorityScheme.NONE) {
            throw file.error(list.line(), DisplayText.quoted(name) + " has a rank above 2^31-1; use smaller steps");
        } else {
            ranks.put(wanted.id(), rank);
            return options.smallStep();
        }
        return 0;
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
