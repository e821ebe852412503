package dev.kula.cli.demo;

import dev.kula.devnet.Devnet;
import dev.kula.formats.BadInputException;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.market.TokenKindAndChain;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each owner starts with: its holdings or, where the file has none, the sum of its give maximums. */
record StartingHoldings(List<String> owners, Map<Holding, BigInteger> holdings) {
    /** Refuses a market that no chain could hold, before any chain is started. */
    static StartingHoldings of(MarketFile file) {
        Market market = file.market();
        Map<Holding, BigInteger> stated = market.holdings();
        Map<Holding, BigInteger> holdings = new LinkedHashMap<>(stated != null ? stated : givable(file));
        holdings.entrySet()
                .removeIf(held -> held.getValue().signum() == 0
                        || Asset.isRelay(held.getKey().asset()));
        Map<String, BigInteger> supplies = new LinkedHashMap<>();
        holdings.forEach((holding, units) -> supplies.merge(holding.asset(), units, BigInteger::add));
        supplies.forEach((asset, supply) -> requireMintable(asset, supply, file));
        requireOneNativeAssetAChain(file);
        List<String> owners = Stream.concat(
                        market.offers().stream().map(Offer::owner),
                        holdings.keySet().stream().map(Holding::owner))
                .distinct()
                .toList();
        return new StartingHoldings(owners, holdings);
    }

    private static Map<Holding, BigInteger> givable(MarketFile file) {
        Map<Holding, BigInteger> sums = new LinkedHashMap<>();
        for (Offer offer : file.market().offers()) {
            for (Give give : offer.gives()) {
                // Several offers of one owner can name the same NFT, which still exists once.
                boolean unique = kindOf(give.asset(), file) == TokenKindAndChain.Kind.ERC721;
                sums.merge(
                        new Holding(offer.owner(), give.asset()),
                        give.max(),
                        unique ? BigInteger::max : BigInteger::add);
            }
        }
        return sums;
    }

    private static void requireMintable(String asset, BigInteger supply, MarketFile file) {
        if (kindOf(asset, file) == TokenKindAndChain.Kind.ERC721 && supply.compareTo(BigInteger.ONE) > 0) {
            throw new BadInputException(DisplayText.quoted(asset)
                    + " is an ERC-721, so there is one of it, but the owners would start with " + supply
                    + "; make it an erc1155");
        }
        if (supply.bitLength() > (kindOf(asset, file) == TokenKindAndChain.Kind.NATIVE ? 255 : 256)) {
            throw new BadInputException("the owners would start with more " + DisplayText.quoted(asset)
                    + " than a chain can count; state smaller holdings");
        }
    }

    private static void requireOneNativeAssetAChain(MarketFile file) {
        Map<Long, String> natives = new HashMap<>();
        file.placements().forEach((asset, placement) -> {
            if (placement.chain() != Devnet.FIRST.number() && placement.chain() != Devnet.SECOND.number()) {
                throw new BadInputException(DisplayText.quoted(asset) + " is on chain " + placement.chain()
                        + ", but the demo has chains 31337 and 31338");
            }
            String other =
                    placement.kind() == TokenKindAndChain.Kind.NATIVE ? natives.put(placement.chain(), asset) : null;
            if (other != null) {
                throw new BadInputException(DisplayText.quoted(asset) + " and " + DisplayText.quoted(other)
                        + " are both native to chain " + placement.chain() + "; move one to the other chain");
            }
        });
    }

    private static TokenKindAndChain.@Nullable Kind kindOf(String asset, MarketFile file) {
        TokenKindAndChain placement = file.placements().get(asset);
        return placement == null ? null : placement.kind();
    }
}
