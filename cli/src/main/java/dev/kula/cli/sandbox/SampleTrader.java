package dev.kula.cli.sandbox;

import dev.kula.agent.standing.OfferDraft;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.text.NumberFormat;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/**
 * A trader of the sandbox, and the offers that it keeps standing.
 *
 * @param account its number under the devnet's phrase
 */
record SampleTrader(String role, int account, List<Sale> sales) {
    /**
     * Nobody pays USDC for ETH, so a newcomer who asks for that closes a ring with the first two. Every price has a
     * margin, so the traders never trade among themselves.
     */
    static final List<SampleTrader> ALL = List.of(
            new SampleTrader("ether buyer", 6, List.of(new Sale("149250", "DAI", "50", "ETH"))),
            new SampleTrader(
                    "stablecoin dealer",
                    7,
                    List.of(new Sale("149850", "USDC", "150000", "DAI"), new Sale("149850", "DAI", "150000", "USDC"))),
            new SampleTrader(
                    "ether seller",
                    8,
                    List.of(new Sale("50", "ETH", "150750", "USDC"), new Sale("49.9", "ETH2", "50", "ETH"))),
            new SampleTrader(
                    "art dealer",
                    9,
                    List.of(new Sale("1", "ART#9", "4500", "DAI"), new Sale("200", "SHARE", "1500", "DAI"))));

    /** An offer of so many whole tokens for so many others, or of any part at that rate. */
    record Sale(String size, String given, String cost, String wanted) {
        /** After a trade the offer is renewed at its full size, for as long as the trader's holdings last. */
        StandingOfferIntent intent(AssetCatalog catalog) {
            ChainAsset give = catalog.resolve(given);
            ChainAsset want = catalog.resolve(wanted);
            BigInteger most = units(size, give, catalog);
            var wantLine = OfferDraft.DraftLine.of(want, OfferLine.UNLIMITED, new BigDecimal(most));
            var worth = new BigDecimal(units(cost, want, catalog));
            return new StandingOfferIntent(
                    given + " for " + wanted,
                    position -> new OfferDraft(
                            List.of(OfferDraft.DraftLine.of(give, most.min(position.atLeast(give)), worth)),
                            List.of(wantLine),
                            Instant.MAX));
        }

        String describe() {
            return "%s %s for %s %s".formatted(grouped(size), given, grouped(cost), wanted);
        }

        private static String grouped(String number) {
            return NumberFormat.getInstance(Locale.US).format(new BigDecimal(number));
        }

        private static BigInteger units(String tokens, ChainAsset asset, AssetCatalog catalog) {
            return new BigDecimal(tokens)
                    .movePointRight(catalog.describe(asset).decimals())
                    .toBigIntegerExact();
        }
    }
}
