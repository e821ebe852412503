package dev.kula.cli.match;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Options;
import dev.kula.matching.Solver;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of every command that matches. Declare it with {@code @Mixin}. */
public final class MatchOptions {
    @Option(
            names = "--max-legs",
            paramLabel = "K",
            description = "The most legs in one swap; 0 for no cap. Default: ${DEFAULT-VALUE}.")
    int maxLegs = Options.DEFAULT.maxLegs();

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description =
                    "Search on every core for up to this long, as in 500ms or 2s. Without it, a seed repeats its result.")
    @Nullable
    Duration timeLimit;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Draws the search's random choices. Default: ${DEFAULT-VALUE}.")
    long seed = Options.DEFAULT.seed();

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            converter = SolverNameConverter.class,
            completionCandidates = SolverNameConverter.class,
            description =
                    "One of ${COMPLETION-CANDIDATES}. Default: best, which is exact where it can be. The others never undo a ring.")
    Solver solver = Options.DEFAULT.solver();

    @Option(
            names = "--min-value",
            paramLabel = "VALUE",
            converter = PlainDecimalConverter.class,
            description =
                    "Leave out swaps worth less at reference prices. Default: 0.001, for swaps of divisible assets with stated prices.")
    @Nullable
    BigDecimal minValue;

    /** The options as given; a value out of range is bad input. */
    public Options options() {
        if (maxLegs != Options.NO_CAP && maxLegs < 2) {
            throw new BadInputException("--max-legs is " + maxLegs + "; give 2 or more, or 0 for no cap");
        }
        if (timeLimit != null && timeLimit.isZero()) {
            throw new BadInputException("--time-limit is zero; give more, or leave it out for no limit");
        }
        return new Options(maxLegs, timeLimit, seed, solver, minValue);
    }

    /** Digits with perhaps a point: no sign, and no exponent. */
    static final class PlainDecimalConverter implements ITypeConverter<BigDecimal> {
        @Override
        public BigDecimal convert(String text) {
            if (!text.matches("\\d+(\\.\\d+)?")) {
                throw new TypeConversionException(
                        DisplayText.quoted(text) + " is no value; give 0 or more, as in 0.01");
            }
            return new BigDecimal(text);
        }
    }

    /** Solvers as the command line spells them. */
    static final class SolverNameConverter implements ITypeConverter<Solver>, Iterable<String> {
        @Override
        public Solver convert(String text) {
            return Arrays.stream(Solver.values())
                    .filter(solver -> nameOf(solver).equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() -> new TypeConversionException(
                            DisplayText.quoted(text) + " is no solver; use one of " + String.join(", ", this)));
        }

        @Override
        public Iterator<String> iterator() {
            return Arrays.stream(Solver.values())
                    .map(SolverNameConverter::nameOf)
                    .iterator();
        }

        private static String nameOf(Solver solver) {
            return solver.name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
