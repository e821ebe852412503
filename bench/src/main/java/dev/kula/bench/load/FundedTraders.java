package dev.kula.bench.load;

import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Funded owners and their limit orders. Each holds two of the tokens, which are spread over both chains, and may want
 * any other.
 */
final class FundedTraders {
    private static final int MOST_TOKENS = 20;
    private static final int PAR = 10_000;
    private static final BigInteger WHOLE = BigInteger.TEN.pow(18);

    private final NetworkConfig network;
    private final List<ChainAsset> tokens;
    private final List<Signer> owners;

    private FundedTraders(NetworkConfig network, List<ChainAsset> tokens, List<Signer> owners) {
        this.network = network;
        this.tokens = tokens;
        this.owners = owners;
    }

    static FundedTraders fund(Devnet devnet, int count) {
        List<ChainAsset> tokens = new ArrayList<>();
        List<AssetListing> listings = new ArrayList<>();
        for (int i = 0; i < Math.min(count, MOST_TOKENS); i++) {
            tokens.add(devnet.deployErc20(i % 2 == 0 ? Devnet.FIRST : Devnet.SECOND, "T" + i, 18));
            listings.add(AssetListing.of("T" + i, tokens.get(i), 18, BigDecimal.valueOf(priceOf(i))));
        }
        var random = new Random(1);
        List<Signer> owners =
                Stream.generate(() -> Signer.random(random)).limit(count).toList();
        var traders = new FundedTraders(devnet.network().withAssets(listings), tokens, owners);
        Map<Address, List<Amount>> holdings = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            holdings.put(
                    owners.get(i).address(),
                    Stream.of(traders.held(i, 0), traders.held(i, 1))
                            .map(token -> new Amount(tokens.get(token), WHOLE.pow(2)))
                            .toList());
        }
        devnet.mint(holdings);
        return traders;
    }

    NetworkConfig network() {
        return network;
    }

    List<Signer> owners() {
        return owners;
    }

    /** An order that asks 0.1% to 2% more than the reference price, so it stays in the book unmatched. */
    SignedOffer resting(int number) {
        var random = new SplittableRandom(number);
        return order(number, PAR + random.nextInt(10, 201), random);
    }

    /** An order that asks 3% less than the reference price, so it matches resting offers. */
    SignedOffer crossing(int number) {
        return order(number, PAR - 300, new SplittableRandom(-1L - number));
    }

    private SignedOffer order(int number, int ask, SplittableRandom random) {
        int owner = number % owners.size();
        int give = held(owner, random.nextInt(2));
        int want = (give + random.nextInt(1, tokens.size())) % tokens.size();
        BigInteger units = BigInteger.valueOf(random.nextLong(100_000_000, 10_000_000_000L) / priceOf(give))
                .multiply(BigInteger.TEN.pow(12));
        return offer(
                        network,
                        owners.get(owner),
                        OfferLine.of(tokens.get(give), units, BigInteger.valueOf(priceOf(give) * ask)),
                        OfferLine.of(tokens.get(want), OfferLine.UNLIMITED, BigInteger.valueOf(priceOf(want) * PAR)),
                        GasBudget.UNLIMITED.salt(random))
                .signedBy(owners.get(owner));
    }

    /** An offer with two lines and no other limits. */
    static Offer offer(NetworkConfig network, Signer owner, OfferLine give, OfferLine want, Bytes32 salt) {
        Duration day = Duration.ofDays(1);
        return new Offer(
                network.market(),
                owner.address(),
                List.of(give),
                List.of(want),
                BigInteger.ZERO,
                OfferLine.UNLIMITED,
                List.of(),
                0,
                Instant.now().plus(day).truncatedTo(ChronoUnit.SECONDS),
                network.reactionTime(),
                day,
                salt);
    }

    private int held(int owner, int which) {
        return (owner + which * (1 + owner / tokens.size() % (tokens.size() - 1))) % tokens.size();
    }

    private static long priceOf(int token) {
        return 1 + 7L * token;
    }
}
