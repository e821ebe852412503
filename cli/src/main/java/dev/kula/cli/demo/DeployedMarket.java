package dev.kula.cli.demo;

import dev.kula.devnet.Devnet;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.market.TokenKindAndChain;
import dev.kula.matching.Asset;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** A market file deployed on a devnet: a token for each asset, and a funded wallet for each owner. */
record DeployedMarket(
        NetworkConfig network, Map<String, ChainAsset> assets, Map<String, Signer> wallets, Signer relayer) {
    private static final BigInteger RELAYER_WEI = BigInteger.TEN.pow(21);
    /** Agents poll less often the more of them there are, since they share this machine with the nodes. */
    private static final int POLL_MILLIS_AN_OWNER = 8;

    static DeployedMarket create(Devnet devnet, MarketFile file, StartingHoldings startingHoldings) {
        var random = new SecureRandom();
        return create(devnet, file, startingHoldings, () -> Signer.random(random));
    }

    static DeployedMarket create(
            Devnet devnet, MarketFile file, StartingHoldings startingHoldings, Supplier<Signer> keys) {
        Map<String, ChainAsset> assets = deploy(devnet, file);
        Map<String, Signer> wallets = new LinkedHashMap<>();

        startingHoldings.owners().forEach(owner -> wallets.put(owner, keys.get()));
        List<AssetListing> listings = assets.entrySet().stream()
                .map(each -> listing(file.market().asset(each.getKey()), each.getValue()))
                .toList();
        NetworkConfig network = devnet.network()
                .withAssets(listings)
                .withChains(chain ->
                        chain.withPollMillis(Math.clamp((long) wallets.size() * POLL_MILLIS_AN_OWNER, 100, 1000)));
        var deployed = new DeployedMarket(network, assets, wallets, Signer.random(new SecureRandom()));
        devnet.mint(deployed.grants(startingHoldings));
        deployed.approveErc1155s(devnet, startingHoldings);
        return deployed;
    }

    /** An ERC-1155 joins a joint lock only with its owner's standing approval, which covers its whole contract. */
    private void approveErc1155s(Devnet devnet, StartingHoldings startingHoldings) {
        startingHoldings.holdings().keySet().stream()
                .map(held -> Map.entry(
                        wallet(held.owner()).address(), asset(held.asset()).withTokenId(BigInteger.ZERO)))
                .filter(held -> held.getValue().kind() == AssetKind.ERC1155
                        && network.jointContract(held.getValue().chain()).isPresent())
                .distinct()
                .forEach(held -> devnet.approveJoint(held.getKey(), held.getValue()));
    }

    Signer wallet(String owner) {
        return Objects.requireNonNull(wallets.get(owner));
    }

    ChainAsset asset(String name) {
        return Objects.requireNonNull(assets.get(name));
    }

    /** How much of this asset each wallet gets for gas. Matching never spends it. */
    BigInteger gasIn(ChainAsset asset) {
        return asset.kind() == AssetKind.NATIVE
                ? network.chain(asset.chain()).orElseThrow().gasReserve()
                : BigInteger.ZERO;
    }

    private static AssetListing listing(Asset asset, ChainAsset token) {
        return AssetListing.of(
                asset.name().isBlank() ? token.toString() : asset.name(), token, asset.decimals(), asset.price());
    }

    /** All the ERC-721s of a chain are tokens of one collection, and so are its ERC-1155s. */
    private static Map<String, ChainAsset> deploy(Devnet devnet, MarketFile file) {
        Map<TokenKindAndChain, ChainAsset> collections = new HashMap<>();
        Map<String, ChainAsset> assets = new LinkedHashMap<>();
        for (Asset asset : file.market().assets()) {
            TokenKindAndChain placement = file.placements().get(asset.name());
            if (placement == null) {
                continue;
            }
            ChainId chain = new ChainId(placement.chain());
            BigInteger tokenId = BigInteger.valueOf(assets.size() + 1L);
            assets.put(
                    asset.name(),
                    switch (placement.kind()) {
                        case NATIVE -> ChainAsset.nativeOf(chain);
                        case ERC20 -> devnet.deployErc20(chain, asset.name(), asset.decimals());
                        case ERC721 ->
                            collections
                                    .computeIfAbsent(placement, any -> devnet.deployErc721(chain, "ITEM"))
                                    .withTokenId(tokenId);
                        case ERC1155 ->
                            collections
                                    .computeIfAbsent(placement, any -> devnet.deployErc1155(chain))
                                    .withTokenId(tokenId);
                    });
        }
        return assets;
    }

    private Map<Address, List<Amount>> grants(StartingHoldings startingHoldings) {
        Map<Address, List<Amount>> grants = new LinkedHashMap<>();
        BiConsumer<Signer, Amount> grant =
                (wallet, amount) -> grants.computeIfAbsent(wallet.address(), none -> new ArrayList<>())
                        .add(amount);
        for (ChainConfig chain : network.chains()) {
            ChainAsset ether = ChainAsset.nativeOf(chain.id());
            grant.accept(relayer, new Amount(ether, RELAYER_WEI));
            wallets.values().forEach(wallet -> grant.accept(wallet, new Amount(ether, gasIn(ether))));
        }
        startingHoldings
                .holdings()
                .forEach((holding, units) ->
                        grant.accept(wallet(holding.owner()), new Amount(asset(holding.asset()), units)));
        return grants;
    }
}
