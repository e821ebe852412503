package dev.kula.bench.priorities;

import dev.kula.bench.markets.MarketSource;
import dev.kula.formats.BadInputException;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.chaining.Chaining;
import dev.kula.matching.chaining.Rule;
import dev.kula.matching.chaining.Scan;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bench/run priorities}. */
@Command(
        name = "priorities",
        showDefaultValues = true,
        description = "Print the value of chaining under each rule of priority, and under a bandit over the rules.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields
public final class PrioritiesCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "MARKET", description = MarketSource.HELP)
    List<String> markets = List.of("items:1000", "linked:1000", "open:1000");

    @Option(names = "--seeds", paramLabel = "N", description = "Seeds to average over.")
    int seeds = 5;

    @Option(names = "--passes", paramLabel = "N", description = "Passes of chaining, of which the best is kept.")
    int passes = 8;

    @Override
    public void run() {
        if (seeds < 1 || passes < 1) {
            throw new BadInputException("give at least one seed and one pass");
        }
        List<MarketSource> sources = markets.stream().map(MarketSource::new).toList();
        PrintWriter out = spec.commandLine().getOut();
        out.println("| market | stated | capacity | smoothed | probabilistic | learning |");
        out.println("| --- | --- | --- | --- | --- | --- |");
        sources.forEach(source -> out.println(row(source)));
    }

    private String row(MarketSource source) {
        Market market = source.load();
        double[] totals = new double[Rule.values().length + 1];
        for (int seed = 0; seed < seeds; seed++) {
            Map<Rule, List<Double>> values = new EnumMap<>(Rule.class);
            int column = 0;
            for (Rule rule : Rule.values()) {
                List<Double> ofRule = passes(market, rule, seed);
                values.put(rule, ofRule);
                totals[column++] += Collections.max(ofRule);
            }
            totals[column] += learnt(values);
        }
        if (totals[0] == 0) {
            throw new BadInputException(source.name() + " has no swaps to compare");
        }
        return Arrays.stream(totals)
                .mapToObj(total -> String.format(Locale.ROOT, "%.1f", 100 * total / totals[0]))
                .collect(Collectors.joining(" | ", "| " + source.name() + " | ", " |"));
    }

    private List<Double> passes(Market market, Rule rule, long seed) {
        return LongStream.range(0, passes)
                .mapToObj(pass -> Options.DEFAULT.withSeed(seed * passes + pass))
                .map(options -> Matching.value(market, Chaining.once(market, options, Scan.TWO_WAY, rule))
                        .doubleValue())
                .toList();
    }

    /** The bandit draws on the very passes that the fixed rules made, so luck favours neither. */
    private double learnt(Map<Rule, List<Double>> values) {
        var bandit = new Bandit();
        double best = 0;
        for (int pass = 0; pass < passes; pass++) {
            Rule rule = bandit.next();
            double value = Objects.requireNonNull(values.get(rule)).get(pass);
            bandit.learn(rule, value);
            best = Math.max(best, value);
        }
        return best;
    }
}
