package dev.kula.protocol.offer;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A price the way people say it, such as "7.5 DAI per SHARE" or "4,500 USDC for ART#1". The base is the asset that is
 * priced, and the quote is the asset that it is priced in. Two assets take the same roles whichever of them is given,
 * so that the prices of buyers and sellers can be compared. The ratio is exact, and is rounded only for display.
 */
public final class QuotedPrice {
    private static final int SIGNIFICANT_DIGITS = 8;
    private static final Pattern CURRENCY_SYMBOL = Pattern.compile("(?i).*(USD|EUR).*|.?DAI");

    private final Amount base;
    private final Amount quote;
    private final boolean sellsBase;
    private final AssetCatalog catalog;

    /** The kinds of asset, from the one that is most like money to the one that is least. */
    private enum MoneyRank {
        CURRENCY,
        COIN,
        LISTED_TOKEN,
        UNLISTED_TOKEN,
        EDITION,
        UNIQUE_ITEM
    }

    private QuotedPrice(Amount base, Amount quote, boolean sellsBase, AssetCatalog catalog) {
        this.base = base;
        this.quote = quote;
        this.sellsBase = sellsBase;
        this.catalog = catalog;
    }

    /** The price at which one amount is given for another. Both must be above zero. */
    public static QuotedPrice of(Amount given, Amount received, AssetCatalog catalog) {
        Require.that(given.units().signum() > 0 && received.units().signum() > 0, "a price needs two amounts above 0");
        return isQuote(received.asset(), given.asset(), catalog)
                ? new QuotedPrice(given, received, true, catalog)
                : new QuotedPrice(received, given, false, catalog);
    }

    /** The limit price between two lines of one offer. It is empty if either is a relay or has no worth. */
    public static Optional<QuotedPrice> of(OfferLine give, OfferLine want, AssetCatalog catalog) {
        return give.asset() instanceof ChainAsset given
                        && want.asset() instanceof ChainAsset wanted
                        && give.worth().signum() > 0
                        && want.worth().signum() > 0
                ? Optional.of(of(new Amount(given, want.worth()), new Amount(wanted, give.worth()), catalog))
                : Optional.empty();
    }

    /** The limit price of an offer with one line on each side. Any other offer has no single price. */
    public static Optional<QuotedPrice> of(Offer offer, AssetCatalog catalog) {
        return offer.give().size() == 1 && offer.want().size() == 1
                ? of(offer.give().getFirst(), offer.want().getFirst(), catalog)
                : Optional.empty();
    }

    /** Whether prices between two assets are said in {@code asset}: the one more like money, or else the cheaper. */
    public static boolean isQuote(ChainAsset asset, ChainAsset other, AssetCatalog catalog) {
        return Comparator.<ChainAsset, MoneyRank>comparing(each -> rankOf(each, catalog))
                        .thenComparing(
                                each -> catalog.describe(each).price(), Comparator.nullsLast(Comparator.naturalOrder()))
                        .thenComparing(each -> catalog.describe(each).symbol(), Comparator.reverseOrder())
                        .thenComparing(ChainAsset::toString)
                        .compare(asset, other)
                < 0;
    }

    private static MoneyRank rankOf(ChainAsset asset, AssetCatalog catalog) {
        if (asset.kind().hasTokenId()) {
            return asset.kind() == AssetKind.ERC721 ? MoneyRank.UNIQUE_ITEM : MoneyRank.EDITION;
        }
        Optional<AssetListing> listing = catalog.listingOf(asset);
        if (listing.filter(each -> CURRENCY_SYMBOL.matcher(each.symbol()).matches())
                .isPresent()) {
            return MoneyRank.CURRENCY;
        }
        if (asset.kind() == AssetKind.NATIVE) {
            return MoneyRank.COIN;
        }
        return listing.isPresent() ? MoneyRank.LISTED_TOKEN : MoneyRank.UNLISTED_TOKEN;
    }

    public ChainAsset base() {
        return base.asset();
    }

    public ChainAsset quote() {
        return quote.asset();
    }

    /** Whether the giver sells the base, and so prefers a higher price. */
    public boolean sellsBase() {
        return sellsBase;
    }

    /** Whole tokens of the quote for one whole token of the base, to eight digits or to a whole number. */
    public BigDecimal value() {
        BigDecimal paid = catalog.wholeTokens(quote);
        BigDecimal bought = catalog.wholeTokens(base);
        BigDecimal rounded = paid.divide(bought, new MathContext(SIGNIFICANT_DIGITS, RoundingMode.HALF_EVEN));
        return (rounded.scale() < 0 ? paid.divide(bought, 0, RoundingMode.HALF_EVEN) : rounded).stripTrailingZeros();
    }

    /** The price that the catalog's reference prices imply. It is empty unless both assets have one above zero. */
    public Optional<BigDecimal> reference() {
        return referenceOf(base)
                .flatMap(ofBase -> referenceOf(quote)
                        .map(ofQuote -> ofBase.divide(ofQuote, new MathContext(SIGNIFICANT_DIGITS))
                                .stripTrailingZeros()));
    }

    /**
     * By how many percent what the giver receives is worth more than what it gives, at the reference prices and to two
     * places. It is negative if the giver loses, and -100 means that it gets next to nothing.
     */
    public Optional<BigDecimal> percentGainOverReference() {
        return referenceValueOf(sellsBase ? base : quote)
                .flatMap(given -> referenceValueOf(sellsBase ? quote : base)
                        .map(received -> received.subtract(given)
                                .movePointRight(2)
                                .divide(given, 2, RoundingMode.HALF_EVEN)
                                .stripTrailingZeros()));
    }

    private Optional<BigDecimal> referenceValueOf(Amount amount) {
        return referenceOf(amount).map(catalog.wholeTokens(amount)::multiply);
    }

    private Optional<BigDecimal> referenceOf(Amount amount) {
        return Optional.ofNullable(catalog.describe(amount.asset()).price()).filter(price -> price.signum() > 0);
    }

    /** The price in words. Symbols are untrusted text, so escape the result before showing it. */
    @Override
    public String toString() {
        String paid = quote().kind() == AssetKind.ERC721 && value().compareTo(BigDecimal.ONE) == 0
                ? nameOf(quote(), "")
                : withThousandsSeparators(value()) + " " + nameOf(quote(), "base units of ");
        return paid + (base().kind() == AssetKind.ERC721 ? " for " : " per ") + nameOf(base(), "base unit of ");
    }

    private String nameOf(ChainAsset asset, String ifDecimalsUnknown) {
        boolean known = asset.kind().hasTokenId() || catalog.listingOf(asset).isPresent();
        return (known ? "" : ifDecimalsUnknown) + catalog.describe(asset).symbol();
    }

    /** Writes a number such as 4,500.25, with every digit and in every locale alike. */
    public static String withThousandsSeparators(BigDecimal number) {
        return String.format(Locale.ROOT, "%,." + Math.max(0, number.scale()) + "f", number);
    }
}
