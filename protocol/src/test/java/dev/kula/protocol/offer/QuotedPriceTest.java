package dev.kula.protocol.offer;

import static dev.kula.protocol.SampleValues.CHAIN;
import static dev.kula.protocol.SampleValues.ETH;
import static dev.kula.protocol.SampleValues.USDC;
import static dev.kula.protocol.SampleValues.key;
import static dev.kula.protocol.SampleValues.n;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuotedPriceTest {
    private final ChainAsset art =
            new ChainAsset(CHAIN, AssetKind.ERC721, key("art").address(), n(1));
    private final ChainAsset share = ChainAsset.erc20(CHAIN, key("share").address());
    private final ChainAsset penny = ChainAsset.erc20(CHAIN, key("penny").address());
    private final ChainAsset unlisted = ChainAsset.erc20(CHAIN, key("unlisted").address());
    private final AssetCatalog catalog = new AssetCatalog(List.of(
            AssetListing.of("ETH", ETH, 18, new BigDecimal(3000)),
            AssetListing.of("USDC", USDC, 6, BigDecimal.ONE),
            AssetListing.of("SHARE", share, 0, null),
            AssetListing.of("PENNY", penny, 2, new BigDecimal("0.01")),
            AssetListing.collection("ART", art, null)));

    private Amount amount(String whole, ChainAsset asset) {
        return new Amount(
                asset,
                new BigDecimal(whole)
                        .movePointRight(catalog.describe(asset).decimals())
                        .toBigIntegerExact());
    }

    private void assertSaid(Amount one, Amount other, String words) {
        assertThat(QuotedPrice.of(one, other, catalog)).hasToString(words);
        assertThat(QuotedPrice.of(other, one, catalog)).hasToString(words);
    }

    @Test
    void buyerAndSellerHearTheSamePrice() {
        assertSaid(amount("20", share), amount("150", USDC), "7.5 USDC per SHARE");
        assertSaid(amount("4500", USDC), amount("1", art), "4,500 USDC for ART#1");
        assertSaid(amount("3", ETH), amount("10000", USDC), "3,333.3333 USDC per ETH");
        assertSaid(amount("100", penny), amount("1", USDC), "0.01 USDC per PENNY");
        assertSaid(amount("1", share), amount("123456789012", penny), "123,456,789,012 PENNY per SHARE");
        assertSaid(amount("1", art), amount("1", art.withTokenId(n(2))), "ART#2 for ART#1");
        assertSaid(amount("100", unlisted), amount("1", ETH), "0.01 ETH per base unit of " + unlisted);
    }

    @Test
    void linesArePricedByTheirWorths() {
        OfferLine shares = OfferLine.of(share, n(20), n(7_500_000));
        QuotedPrice price = QuotedPrice.of(shares, OfferLine.of(USDC, OfferLine.UNLIMITED, n(1)), catalog)
                .orElseThrow();

        assertThat(price.value()).isEqualByComparingTo("7.5");
        assertThat(price.sellsBase()).isTrue();
        assertThat(price.percentGainOverReference()).isEmpty();
        assertThat(QuotedPrice.of(shares, OfferLine.of(USDC, n(1), n(0)), catalog))
                .isEmpty();
    }

    @Test
    void theDistanceFromTheReferenceIsTheGiversGain() {
        QuotedPrice selling = QuotedPrice.of(amount("1", ETH), amount("2400", USDC), catalog);
        QuotedPrice buying = QuotedPrice.of(amount("2400", USDC), amount("1", ETH), catalog);

        assertThat(selling.reference().orElseThrow()).isEqualByComparingTo("3000");
        assertThat(selling.percentGainOverReference().orElseThrow()).isEqualByComparingTo("-20");
        assertThat(buying.percentGainOverReference().orElseThrow()).isEqualByComparingTo("25");
    }
}
