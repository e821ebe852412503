package dev.kula.agent.offers;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.evm.EvmChain;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Asks the wallet's own nodes whether it can pay for an offer and its gas. The warnings quote symbols, so escape them. */
public final class FundsWarnings {
    /** These are only warnings, so a slow node must not hold up signing for long. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final int MOST_BALANCES_READ = 64;

    private FundsWarnings() {}

    /** Asks each chain of the offer at the same time. A chain that does not answer gives a warning too. */
    public static List<String> of(Offer offer, NetworkConfig network) {
        Map<ChainId, CompletableFuture<List<String>>> asked = new LinkedHashMap<>();
        for (ChainConfig chain : network.chains()) {
            if (!linesOn(chain.id(), offer.give()).isEmpty()
                    || !linesOn(chain.id(), offer.want()).isEmpty()) {
                // A virtual thread would start I/O pollers, for which the JVM waits 0.3 s when the command exits.
                asked.put(
                        chain.id(),
                        CompletableFuture.supplyAsync(
                                        () -> on(chain, offer, network),
                                        Thread.ofPlatform().daemon()::start)
                                .completeOnTimeout(
                                        List.of(unchecked(chain.id(), "its node is slow")),
                                        PATIENCE.toMillis(),
                                        TimeUnit.MILLISECONDS));
            }
        }
        return asked.values().stream().flatMap(answer -> answer.join().stream()).toList();
    }

    private static List<String> on(ChainConfig config, Offer offer, NetworkConfig network) {
        try {
            Chain chain = EvmChain.connectToRead(network.only(config), Clock.systemUTC())
                    .getFirst();
            return Stream.concat(
                            linesOn(config.id(), offer.give()).stream()
                                    .limit(MOST_BALANCES_READ)
                                    .flatMap(line -> tooFewFunds(chain, offer, line, network.catalog()).stream()),
                            tooLittleGas(chain, offer, network.catalog()).stream())
                    .toList();
        } catch (ChainException e) {
            return List.of(unchecked(config.id(), String.valueOf(e.getMessage())));
        }
    }

    private static Optional<String> tooFewFunds(Chain chain, Offer offer, OfferLine line, AssetCatalog catalog) {
        var asset = (ChainAsset) line.asset();
        BigInteger held = chain.balance(offer.owner(), asset);
        BigInteger kept = asset.kind() == AssetKind.NATIVE ? chain.config().gasReserve() : BigInteger.ZERO;
        if (held.subtract(kept).compareTo(line.max()) >= 0) {
            return Optional.empty();
        }
        if (asset.kind() == AssetKind.ERC721) {
            return Optional.of(
                    "the wallet does not hold " + catalog.describe(asset).symbol());
        }
        return Optional.of("too few funds: the offer gives up to " + catalog.format(new Amount(asset, line.max()))
                + ", but the wallet holds " + catalog.format(new Amount(asset, held))
                + (kept.signum() > 0 ? ", and keeps " + catalog.format(new Amount(asset, kept)) + " for gas" : ""));
    }

    /** A crossing seat needs gas where it is paid too, since it must be able to claim without the relayer. */
    private static Optional<String> tooLittleGas(Chain chain, Offer offer, AssetCatalog catalog) {
        ChainId id = chain.config().id();
        ChainAsset coin = ChainAsset.nativeOf(id);
        BigInteger held = chain.balance(offer.owner(), coin);
        BigInteger needed = chain.gasToSettle(
                legs(linesOn(id, offer.give()), Bundles.given(offer)),
                legs(linesOn(id, offer.want()), Bundles.wanted(offer)));
        return held.compareTo(needed) >= 0 || canPayAsInnerSeat(chain, offer, held)
                ? Optional.empty()
                : Optional.of("too little for gas: the wallet holds " + catalog.format(new Amount(coin, held)) + " on "
                        + id + ", where a swap now needs " + catalog.format(new Amount(coin, needed))
                        + "; its agent declines swaps there until it has that");
    }

    /** An inner seat gives and receives tokens on one chain, and needs gas only for the approvals that it lacks. */
    private static boolean canPayAsInnerSeat(Chain chain, Offer offer, BigInteger held) {
        ChainId id = chain.config().id();
        Predicate<OfferLine> isTokenHere = line -> line.asset() instanceof ChainAsset asset
                && asset.kind() != AssetKind.NATIVE
                && asset.chain().equals(id);
        if (chain.config().joint() == null
                || offer.give().size() > MOST_BALANCES_READ
                || !Stream.concat(offer.give().stream(), offer.want().stream()).allMatch(isTokenHere)) {
            return false;
        }
        // Whether a token takes permits shows with any key, and the owner has yet to agree to sign anything.
        Signer anyone = Signer.random(new SecureRandom());
        Instant later = chain.latest().time().plus(Duration.ofDays(1));
        List<OfferLine> unapproved = offer.give().stream()
                .filter(line -> {
                    var most = new Amount((ChainAsset) line.asset(), line.max());
                    return !chain.isApproved(offer.owner(), most)
                            && chain.permit(anyone, most, later).isEmpty();
                })
                .toList();
        return unapproved.stream().noneMatch(line -> ((ChainAsset) line.asset()).kind() == AssetKind.ERC1155)
                && held.compareTo(chain.gasToSettle(legs(unapproved, Bundles.given(offer)), 0)) >= 0;
    }

    private static int legs(List<OfferLine> lines, List<Amount> bundle) {
        return bundle.isEmpty() ? Math.min(1, lines.size()) : lines.size();
    }

    private static List<OfferLine> linesOn(ChainId chain, List<OfferLine> side) {
        return side.stream()
                .filter(line -> line.asset() instanceof ChainAsset asset
                        && asset.chain().equals(chain))
                .toList();
    }

    private static String unchecked(ChainId chain, String cause) {
        return "cannot check the wallet's funds and gas on " + chain + ": " + cause;
    }
}
