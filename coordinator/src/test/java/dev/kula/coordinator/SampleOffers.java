package dev.kula.coordinator;

import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Offers for tests: one line a side, at par, that any coordinator here admits. */
public final class SampleOffers {
    private static final AtomicLong SALTS = new AtomicLong();

    public Bytes32 market;
    public List<OfferLine> give;
    public List<OfferLine> want;
    public BigInteger minWorth = BigInteger.ZERO;
    public BigInteger maxWorth = OfferLine.UNLIMITED;
    public GasBudget budget = GasBudget.DEFAULT;
    public int priority;
    public Instant expiry = Instant.ofEpochSecond(1L << 35);
    public Duration reactionTime = Duration.ofSeconds(1);
    public Duration maxLockup = Duration.ofDays(1);

    public SampleOffers(Bytes32 market, Asset given, long most, Asset wanted) {
        this.market = market;
        give = List.of(OfferLine.of(given, BigInteger.valueOf(most), BigInteger.ONE));
        want = List.of(OfferLine.of(wanted, OfferLine.UNLIMITED, BigInteger.ONE));
    }

    public SampleOffers with(Consumer<SampleOffers> change) {
        change.accept(this);
        return this;
    }

    public SignedOffer by(Signer owner) {
        Bytes32 salt = budget.salt(SALTS::incrementAndGet);
        return new Offer(
                        market,
                        owner.address(),
                        give,
                        want,
                        minWorth,
                        maxWorth,
                        List.of(),
                        priority,
                        expiry,
                        reactionTime,
                        maxLockup,
                        salt)
                .signedBy(owner);
    }
}
