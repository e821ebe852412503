package dev.kula.bench.plot;

import dev.kula.bench.markets.MarketSource;
import dev.kula.formats.BadInputException;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import dev.kula.matching.chaining.ChainingSearch;
import dev.kula.matching.index.CapacityLedger;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bench/run plot}. */
@Command(
        name = "plot",
        showDefaultValues = true,
        description = "Print an SVG of value against cap, as a share of the optimum with no cap.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields
public final class PlotCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "MARKET", description = MarketSource.HELP)
    List<String> markets = List.of("items:1000", "linked:1000", "open:1000");

    @Option(names = "--caps", split = ",", paramLabel = "K", description = "Caps on legs.")
    List<Integer> caps = List.of(2, 3, 4, 5, 6, 7, 8, 12, 16);

    @Option(
            names = "--time-limit",
            defaultValue = "500ms",
            paramLabel = "TIME",
            description = "The search for each point.")
    Duration timeLimit;

    @Override
    public void run() {
        List<Integer> rising = caps.stream().distinct().sorted().toList();
        if (rising.size() < 2 || rising.getFirst() < 2 || timeLimit.isZero()) {
            throw new BadInputException("give two or more caps, each 2 or more, and a time limit above zero");
        }
        List<MarketSource> sources = markets.stream().map(MarketSource::new).toList();
        List<ValueAgainstCapChart.Panel> panels =
                sources.stream().map(source -> measure(source, rising)).toList();
        spec.commandLine().getOut().println(new ValueAgainstCapChart(rising, panels).svg());
    }

    private ValueAgainstCapChart.Panel measure(MarketSource source, List<Integer> rising) {
        Market market = source.load();
        Result uncapped = Matching.match(market, Options.DEFAULT.withMaxLegs(Options.NO_CAP));
        if (!uncapped.optimal() || uncapped.value().signum() == 0) {
            throw new BadInputException(source.name() + " has no proven optimum above zero to take shares of");
        }
        Function<Function<Options, BigDecimal>, List<Double>> shares = solver -> rising.stream()
                .map(cap -> solver.apply(Options.DEFAULT.withMaxLegs(cap)).doubleValue()
                        / uncapped.value().doubleValue())
                .toList();
        return new ValueAgainstCapChart.Panel(
                source.name(),
                shares.apply(options ->
                        Matching.match(market, options.withTimeLimit(timeLimit)).value()),
                shares.apply(options ->
                        Matching.value(market, ChainingSearch.DEFAULT.once(CapacityLedger.of(market), options))));
    }
}
