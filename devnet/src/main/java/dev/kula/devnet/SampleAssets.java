package dev.kula.devnet;

import static dev.kula.devnet.Devnet.FIRST;
import static dev.kula.devnet.Devnet.SECOND;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Deploys and mints tokens of every kind for the well-known test accounts to trade. */
public final class SampleAssets {
    private static final BigDecimal ETHER_PRICE = BigDecimal.valueOf(3000);

    private SampleAssets() {}

    /**
     * Gives account n of {@link Devnet#accounts} 1,000,000 USDC, 1,000,000 DAI, ART#n and 1,000 SHARE. On a devnet with
     * joint locks, USDC and DAI take permits.
     *
     * @return the devnet's network, with these and both chains' ether listed
     */
    public static NetworkConfig install(Devnet devnet) {
        ChainAsset usdc = deployErc20(devnet, SECOND, "USDC", 6);
        ChainAsset dai = deployErc20(devnet, FIRST, "DAI", 18);
        ChainAsset art = devnet.deployErc721(SECOND, "ART");
        ChainAsset share = devnet.deployErc1155(FIRST).withTokenId(BigInteger.ONE);

        List<Address> accounts = devnet.accounts();
        Map<Address, List<Amount>> holdings = new LinkedHashMap<>();
        for (int n = 0; n < accounts.size(); n++) {
            holdings.put(
                    accounts.get(n),
                    List.of(
                            whole(1_000_000, usdc, 6),
                            whole(1_000_000, dai, 18),
                            whole(1, art.withTokenId(BigInteger.valueOf(n)), 0),
                            whole(1_000, share, 0)));
        }
        devnet.mint(holdings);

        return devnet.network()
                .withAssets(List.of(
                        AssetListing.of("ETH", ChainAsset.nativeOf(FIRST), 18, ETHER_PRICE),
                        AssetListing.of("ETH2", ChainAsset.nativeOf(SECOND), 18, ETHER_PRICE),
                        AssetListing.of("USDC", usdc, 6, BigDecimal.ONE),
                        AssetListing.of("DAI", dai, 18, BigDecimal.ONE),
                        AssetListing.collection("ART", art, null),
                        AssetListing.of("SHARE", share, 0, null)));
    }

    private static ChainAsset deployErc20(Devnet devnet, ChainId chain, String symbol, int decimals) {
        return devnet.network().jointContract(chain).isPresent()
                ? devnet.deployErc20WithPermit(chain, symbol, decimals)
                : devnet.deployErc20(chain, symbol, decimals);
    }

    private static Amount whole(long tokens, ChainAsset asset, int decimals) {
        return new Amount(asset, BigInteger.valueOf(tokens).multiply(BigInteger.TEN.pow(decimals)));
    }
}
