package dev.kula.agent.portfolio;

import dev.kula.agent.standing.OfferDraft;
import dev.kula.agent.standing.PriceQuotes;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Some of a wallet's assets, valued at the owner's prices, each with its target share. */
public record Portfolio(List<Allocation> allocations, Instant goodUntil) {
    /**
     * One asset's balance and target.
     *
     * @param price the price of one base unit
     * @param target the asset's target share of the portfolio; the targets add up to 1
     */
    public record Allocation(ChainAsset asset, BigInteger units, BigDecimal price, BigDecimal target) {
        BigDecimal value() {
            return price.multiply(new BigDecimal(units));
        }

        BigDecimal excess(BigDecimal whole) {
            return value().subtract(whole.multiply(target));
        }
    }

    public Portfolio {
        allocations = List.copyOf(allocations);
        Require.that(
                allocations.stream().anyMatch(allocation -> allocation.units().signum() > 0),
                "the wallet holds none of these assets");
    }

    /** The targets may be in any unit: only their proportions count. */
    public static Portfolio of(
            Map<ChainAsset, BigDecimal> targets, Function<ChainAsset, BigInteger> balance, PriceQuotes prices) {
        BigDecimal sum = targets.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        Instant goodUntil = prices.goodUntil(targets.keySet());
        return new Portfolio(
                targets.entrySet().stream()
                        .map(each -> new Allocation(
                                each.getKey(),
                                balance.apply(each.getKey()),
                                prices.ofBaseUnit(each.getKey()),
                                each.getValue().divide(sum, MathContext.DECIMAL128)))
                        .toList(),
                goodUntil);
    }

    public BigDecimal value() {
        return allocations.stream().map(Allocation::value).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    public BigDecimal weightOf(Allocation allocation) {
        return allocation.value().divide(value(), MathContext.DECIMAL64);
    }

    /** The share of the value that is in the wrong asset: 0 on target, and at most 1. */
    public BigDecimal distance() {
        return allocations.stream()
                .map(allocation ->
                        weightOf(allocation).subtract(allocation.target()).max(BigDecimal.ZERO))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /**
     * Drafts an offer that gives overweight assets for underweight ones. No asset moves past its target, so any fill
     * brings the portfolio closer.
     *
     * @param slippage the share of the value given that a swap may lose
     * @param tolerance an asset this near its target, as a share of the whole, is left alone
     */
    public OfferDraft rebalance(BigDecimal slippage, BigDecimal tolerance) {
        Require.that(slippage.signum() >= 0 && slippage.compareTo(BigDecimal.ONE) < 0, "the slippage lies below 100%");
        BigDecimal whole = value();
        BigDecimal near = whole.multiply(tolerance);
        List<Allocation> over = allocations.stream()
                .filter(allocation -> allocation.excess(whole).signum() > 0)
                .toList();
        List<Allocation> under = allocations.stream()
                .filter(allocation -> allocation.excess(whole).signum() < 0)
                .toList();
        if (allocations.stream()
                .allMatch(allocation -> allocation.excess(whole).abs().compareTo(near) <= 0)) {
            return new OfferDraft(List.of(), List.of(), goodUntil);
        }
        return new OfferDraft(
                items(over, whole, near, BigDecimal.ONE.subtract(slippage)),
                items(under, whole, near, BigDecimal.ONE),
                goodUntil);
    }

    /**
     * The assets on one side that are outside the tolerance. If none is, it takes them all, since an offer needs both
     * sides.
     */
    private static List<OfferDraft.DraftLine> items(
            List<Allocation> side, BigDecimal whole, BigDecimal near, BigDecimal discount) {
        List<Allocation> far = side.stream()
                .filter(allocation -> allocation.excess(whole).abs().compareTo(near) > 0)
                .toList();
        return (far.isEmpty() ? side : far)
                .stream()
                        .map(allocation -> OfferDraft.DraftLine.of(
                                allocation.asset(),
                                allocation
                                        .excess(whole)
                                        .abs()
                                        .divide(allocation.price(), 0, RoundingMode.DOWN)
                                        .toBigInteger(),
                                allocation.price().multiply(discount)))
                        .toList();
    }
}
