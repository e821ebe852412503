package dev.kula.protocol.network;

import static dev.kula.protocol.SampleValues.CHAIN;
import static dev.kula.protocol.SampleValues.ETH;
import static dev.kula.protocol.SampleValues.USDC;
import static dev.kula.protocol.SampleValues.key;
import static dev.kula.protocol.SampleValues.n;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class AssetCatalogTest {
    private final ChainAsset art =
            new ChainAsset(CHAIN, AssetKind.ERC721, key("art").address(), n(7));
    private final ChainAsset bridged = ChainAsset.erc20(new ChainId(10), USDC.contract());
    private final AssetCatalog catalog = new AssetCatalog(List.of(
            AssetListing.of("ETH", ETH, 18, null),
            AssetListing.of("USDC", USDC, 6, null),
            AssetListing.of("USDC", bridged, 6, null),
            AssetListing.collection("ART", art, null)));

    @Test
    void symbolsMembersAndIdsResolve() {
        assertThat(catalog.resolve("eth")).isEqualTo(ETH);
        assertThat(catalog.resolve("ART#7")).isEqualTo(art);
        assertThat(catalog.resolve(USDC.toString().toLowerCase(Locale.ROOT))).isEqualTo(USDC);
    }

    @Test
    void anAmbiguousSymbolListsItsCandidates() {
        assertThatThrownBy(() -> catalog.resolve("USDC"))
                .hasMessageContainingAll("ambiguous", USDC.toString(), bridged.toString());
        assertThatThrownBy(() -> catalog.resolve("ART")).hasMessageContaining("ART#1");
    }

    @Test
    void amountsPrintInWholeTokens() {
        assertThat(catalog.format(new Amount(USDC, n(4_500_000_001L)))).isEqualTo("4500.000001 USDC");
        assertThat(catalog.format(new Amount(art, n(1)))).isEqualTo("1 ART#7");
    }
}
