package dev.kula.coordinator.market;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.coordinator.SampleOffers;
import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.AssetFilter;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Options;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The book, quotes and open rings, on books that are built by hand. */
class MarketViewsTest {
    private static final ChainAsset USDC = token(1);
    private static final ChainAsset GOLD = token(2);
    private static final ChainAsset SILK = token(3);
    private static final ChainAsset ART = new ChainAsset(USDC.chain(), AssetKind.ERC721, address(4), BigInteger.ONE);
    private static final AssetCatalog CATALOG = new AssetCatalog(List.of(
            AssetListing.of("USDC", USDC, 0, BigDecimal.ONE),
            AssetListing.of("GOLD", GOLD, 0, null),
            AssetListing.of("SILK", SILK, 0, null)));
    private static final SignedOffer SAMPLE =
            new SampleOffers(Bytes32.keccak256("market"), USDC, 1, GOLD).by(Signer.random(new Random(1)));

    private final List<TradableOffer> offers = new ArrayList<>();
    private final Map<Address, Long> balances = new HashMap<>();
    private int balancesConfirmed;

    private final OwnerFunds funds = new OwnerFunds() {
        @Override
        public BigInteger estimate(OwnerAssetKey holding) {
            return OfferLine.UNLIMITED;
        }

        @Override
        public BigInteger confirm(OwnerAssetKey holding) {
            balancesConfirmed++;
            return n(balances.getOrDefault(holding.owner(), 1_000_000_000L));
        }
    };

    private static BigInteger n(long number) {
        return BigInteger.valueOf(number);
    }

    private static Address address(int number) {
        return Address.parse("0x" + HexFormat.of().toHexDigits(number).repeat(5));
    }

    private static ChainAsset token(int number) {
        return ChainAsset.erc20(new ChainId(1), address(number));
    }

    private Bytes32 add(int owner, List<OfferLine> give, OfferLine want, long minWorth, OfferFill filled) {
        Offer like = SAMPLE.offer();
        var offer = new Offer(
                like.market(),
                address(owner),
                give,
                List.of(want),
                n(minWorth),
                OfferLine.UNLIMITED,
                List.of(),
                0,
                like.expiry(),
                like.reactionTime(),
                like.maxLockup(),
                like.salt());
        Bytes32 id =
                Bytes32.parse("0x" + HexFormat.of().toHexDigits(offers.size()).repeat(8));
        offers.add(TradableOffer.of(
                new StoredOffer(id, new SignedOffer(offer, SAMPLE.signature()), OfferState.OPEN, filled),
                OfferFill.NONE));
        return id;
    }

    private Bytes32 add(int owner, long given, ChainAsset give, long wanted, ChainAsset want) {
        return add(
                owner,
                List.of(OfferLine.of(give, n(given), n(wanted))),
                OfferLine.of(want, OfferLine.UNLIMITED, n(given)),
                0,
                OfferFill.NONE);
    }

    private TradableBook book() {
        return new TradableBook(offers, new SwapReservations(Map.of(), Map.of()));
    }

    private Quote quote(ChainAsset give, BigInteger given, ChainAsset want, BigInteger wanted) {
        return new Quoter(CATALOG, Options.DEFAULT)
                .quote(new Liquidity(book(), funds), new AssetAmount(give, given), new AssetAmount(want, wanted));
    }

    private Quote sell(long given, ChainAsset give, ChainAsset want) {
        return quote(give, n(given), want, OfferLine.UNLIMITED);
    }

    private static List<Bytes32> offersOf(RingView ring) {
        return ring.steps().stream().map(RingView.Step::offer).toList();
    }

    @Test
    void theBookShowsWhatIsLeftAndFundedBestFirst() {
        add(1, 10, GOLD, 90, USDC);
        add(
                2,
                List.of(OfferLine.of(GOLD, n(10), n(8))),
                OfferLine.of(USDC, OfferLine.UNLIMITED, n(1)),
                0,
                new OfferFill(Map.of(GOLD, n(4)), Map.of(USDC, n(32))));
        add(3, 10, GOLD, 70, USDC);
        add(1, 10, GOLD, 100, USDC);
        add(4, 50, USDC, 10, GOLD);
        add(5, 60, USDC, 10, GOLD);
        balances.putAll(Map.of(address(1), 13L, address(3), 0L));

        BookListing.Pair pair = new BookLister(book(), funds, CATALOG)
                .list(List.of(), 10)
                .pairs()
                .getFirst();

        assertThat(pair.base()).isEqualTo(GOLD);
        assertThat(pair.asks())
                .map(row -> row.amount() + " at " + row.price().toPlainString())
                .containsExactly("6 at 8", "10 at 9", "3 at 10");
        assertThat(pair.bids()).map(row -> row.price().toPlainString()).containsExactly("6", "5");
    }

    @Test
    void aBundleIsListedWholeAndNoPartOfItIsQuoted() {
        List<Amount> parts = List.of(new Amount(ART, n(1)), new Amount(ART.withTokenId(n(2)), n(1)));
        add(1, Bundles.linesOf(parts, n(4500)), OfferLine.of(USDC, OfferLine.UNLIMITED, n(1)), 4500, OfferFill.NONE);

        BookListing listing = new BookLister(book(), funds, CATALOG).list(List.of(AssetFilter.parse(ART.type())), 10);

        assertThat(listing.pairs()).isEmpty();
        assertThat(listing.bundles().getFirst().give()).hasSize(2);
        assertThat(listing.bundles().getFirst().want()).containsExactly(new AssetAmount(USDC, n(4500)));
        assertThat(sell(9000, USDC, ART).rings()).isEmpty();
    }

    @Test
    void aRingThatBeatsTheDirectOfferIsQuoted() {
        add(1, 800, USDC, 100, GOLD);
        Bytes32 first = add(2, 200, SILK, 100, GOLD);
        Bytes32 second = add(3, 1000, USDC, 200, SILK);

        Quote quote = sell(50, GOLD, USDC);

        assertThat(quote.receive().amount()).isEqualTo(500);
        assertThat(quote.rings()).map(MarketViewsTest::offersOf).containsExactly(List.of(first, second));
        assertThat(quote(GOLD, OfferLine.UNLIMITED, USDC, n(300)).give().amount())
                .isEqualTo(30);
    }

    @Test
    void aLargeAmountAsksForTheWorstPriceThatItReaches() {
        add(1, 1000, USDC, 100, GOLD);
        add(2, 900, USDC, 100, GOLD);
        add(3, 2000, USDC, 100, GOLD);
        balances.put(address(3), 0L);

        Quote quote = sell(500, GOLD, USDC);

        assertThat(quote.offer())
                .isEqualTo(new Quote.Terms(new AssetAmount(GOLD, n(200)), new AssetAmount(USDC, n(1800))));
        assertThat(quote.rings()).hasSize(2);
        assertThat(quote.receive().amount()).isBetween(n(1800), n(1900));
        assertThat(quote.complete()).isTrue();
    }

    @Test
    void minimumsAndOneOwnersOffersMakeNoFalseRoute() {
        add(
                1,
                List.of(OfferLine.of(USDC, n(2000), n(1)).withMin(n(2000))),
                OfferLine.of(GOLD, OfferLine.UNLIMITED, n(20)),
                0,
                OfferFill.NONE);
        add(2, 200, SILK, 100, GOLD);
        add(2, 3000, USDC, 200, SILK);
        add(3, 500, USDC, 100, GOLD);

        assertThat(sell(10, GOLD, USDC).receive().amount()).isEqualTo(50);
        assertThat(sell(100, GOLD, USDC).receive().amount()).isEqualTo(2000);
    }

    @Test
    void aTinyOfferAtAGoodPriceHidesNoRing() {
        add(1, 3, SILK, 1, GOLD);
        add(2, 200, SILK, 100, GOLD);
        add(3, 1, ART, 150, SILK);

        assertThat(quote(GOLD, OfferLine.UNLIMITED, ART, n(1)).give().amount()).isEqualTo(75);
    }

    @Test
    void theMissingOfferOfARingIsNamedAtTheSizeThatTheRingCarries() {
        Bytes32 first = add(1, 200, SILK, 100, GOLD);
        Bytes32 second = add(2, 500, USDC, 100, SILK);

        OpenRings rings = new OpenRingFinder(CATALOG, 8).find(new Liquidity(book(), funds), any -> true, any -> true);

        assertThat(rings.items()).singleElement().satisfies(ring -> {
            assertThat(ring.give()).isEqualTo(new AssetAmount(GOLD, n(50)));
            assertThat(ring.receive()).isEqualTo(new AssetAmount(USDC, n(500)));
            assertThat(offersOf(ring)).containsExactly(first, second);
        });
        assertThat(new OpenRingFinder(CATALOG, 2)
                        .find(new Liquidity(book(), funds), any -> true, any -> true)
                        .items())
                .isEmpty();
    }

    @Test
    void answersStaySmallOnAHundredThousandOffers() {
        var random = new Random(1);
        List<ChainAsset> assets =
                IntStream.rangeClosed(1, 300).mapToObj(MarketViewsTest::token).toList();
        while (offers.size() < 100_000) {
            int give = random.nextInt(assets.size());
            int want = (give + 1 + random.nextInt(assets.size() - 1)) % assets.size();
            add(1 + random.nextInt(5000), 1000, assets.get(give), 1001 + random.nextInt(500), assets.get(want));
        }
        TradableBook book = book();

        BookListing listing = new BookLister(book, funds, CATALOG).list(List.of(), 100);
        Quote quote = new Quoter(CATALOG, Options.DEFAULT)
                .quote(
                        new Liquidity(book, funds),
                        new AssetAmount(GOLD, n(1_000_000)),
                        new AssetAmount(USDC, OfferLine.UNLIMITED));
        OpenRings rings = new OpenRingFinder(CATALOG, 8).find(new Liquidity(book, funds), any -> true, any -> true);

        assertThat(List.of(listing.complete(), quote.complete(), rings.complete()))
                .containsOnly(false);
        assertThat(listing.pairs()).hasSize(50);
        assertThat(quote.rings()).hasSizeBetween(8, 32);
        assertThat(rings.items()).hasSize(20);
        assertThat(Json.write(List.of(listing, quote, rings))).hasSizeLessThan(1 << 20);
        assertThat(balancesConfirmed).isLessThan(5000);
    }
}
