package dev.kula.cli.demo;

import dev.kula.devnet.Devnet;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.market.TokenKindAndChain;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Three parties, none of whom could trade with just one other: an NFT for ether for a token. */
final class SampleMarket {
    private static final Asset ART = new Asset("ART", 0, BigDecimal.valueOf(4500));
    private static final Asset ETH = new Asset("ETH", 18, BigDecimal.valueOf(3000));
    private static final Asset USDC = new Asset("USDC", 6, BigDecimal.ONE);

    private SampleMarket() {}

    static MarketFile file() {
        List<Offer> offers =
                List.of(offer("A", "1", ART, ETH), offer("B", "1.5", ETH, USDC), offer("C", "4500", USDC, ART));
        return new MarketFile(
                new Market(List.of(ART, ETH, USDC), offers),
                MarketFile.Format.JSON,
                Map.of(
                        "ART", new TokenKindAndChain(TokenKindAndChain.Kind.ERC721, Devnet.SECOND.number()),
                        "ETH", new TokenKindAndChain(TokenKindAndChain.Kind.NATIVE, Devnet.FIRST.number()),
                        "USDC", new TokenKindAndChain(TokenKindAndChain.Kind.ERC20, Devnet.SECOND.number())),
                List.of());
    }

    private static Offer offer(String owner, String tokens, Asset given, Asset wanted) {
        BigInteger units =
                new BigDecimal(tokens).movePointRight(given.decimals()).toBigIntegerExact();
        return Offer.of(
                owner.toLowerCase(Locale.ROOT),
                owner,
                List.of(Give.of(given.name(), units, given.unitPrice())),
                List.of(Want.of(wanted.name(), wanted.unitPrice())));
    }
}
