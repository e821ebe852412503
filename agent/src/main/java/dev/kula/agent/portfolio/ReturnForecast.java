package dev.kula.agent.portfolio;

import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The expected return of each asset over one period, and the covariances of those returns. */
public record ReturnForecast(List<ChainAsset> assets, List<Double> returns, List<List<Double>> covariances) {
    public ReturnForecast {
        assets = List.copyOf(assets);
        returns = List.copyOf(returns);
        covariances = covariances.stream().map(List::copyOf).toList();
    }

    /**
     * Estimates the means and covariances of simple returns. Every asset needs the same number of prices, at least
     * three, oldest first.
     */
    public static ReturnForecast fromHistory(List<ChainAsset> assets, List<List<BigDecimal>> prices) {
        List<double[]> series = prices.stream().map(ReturnForecast::returnsOf).toList();
        return new ReturnForecast(
                assets,
                series.stream().map(ReturnForecast::mean).toList(),
                series.stream()
                        .map(one -> series.stream()
                                .map(other -> covariance(one, other))
                                .toList())
                        .toList());
    }

    private static double[] returnsOf(List<BigDecimal> prices) {
        return IntStream.range(1, prices.size())
                .mapToDouble(i -> prices.get(i)
                                .divide(prices.get(i - 1), MathContext.DECIMAL64)
                                .doubleValue()
                        - 1)
                .toArray();
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static double covariance(double[] one, double[] other) {
        double oneMean = mean(one);
        double otherMean = mean(other);
        return IntStream.range(0, one.length)
                        .mapToDouble(i -> (one[i] - oneMean) * (other[i] - otherMean))
                        .sum()
                / (one.length - 1);
    }

    double covariance(int first, int second) {
        return covariances.get(first).get(second);
    }
}
