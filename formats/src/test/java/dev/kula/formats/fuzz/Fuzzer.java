package dev.kula.formats.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Feeds a parser seeded mutations of good inputs. */
public final class Fuzzer {
    private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|[\\p{L}\\p{N}.]+|\\S");
    private static final List<String> ODD = List.of(
            "",
            "null",
            "true",
            "[]",
            "{}",
            "[null]",
            "\"\"",
            "0",
            "-1",
            "0.5",
            "1e99",
            "1e999999999",
            "1e-999999999",
            "2147483647",
            "2147483648",
            "9223372036854775807",
            "9999999999999",
            "9".repeat(78),
            "9".repeat(201),
            "[".repeat(40),
            "0x",
            "%",
            "\\u0000",
            "\\ud800",
            "\0",
            "\n",
            "\u00a0",
            "\u0663",
            "\ud83d\ude00",
            ":",
            ";",
            ",",
            "/",
            "(",
            ")",
            "#",
            "#!",
            "=",
            "\"",
            " ".repeat(500),
            "x".repeat(500));

    private Fuzzer() {}

    /** A parser, which may keep its input in a file. */
    public interface Parser {
        Object parse(String text) throws IOException;
    }

    /** Each input must give a value or the refusal, and the run must see both. */
    public static void run(int runs, Class<? extends RuntimeException> refusal, Parser parser, String... samples)
            throws IOException {
        for (String sample : samples) {
            assertThat(parser.parse(sample)).isNotNull();
        }
        long seed = Long.getLong("kula.fuzz.seed", 1);
        var random = new Random(seed);
        int refused = 0;
        int total = runs * Integer.getInteger("kula.fuzz.times", 1);
        for (int run = 0; run < total; run++) {
            String text = samples[random.nextInt(samples.length)];
            for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
                text = mutate(text, random);
            }
            try {
                assertThat(parser.parse(text)).isNotNull();
            } catch (RuntimeException | StackOverflowError e) {
                // A subclass from the JDK, such as NumberFormatException, is an accident and names no cause.
                if (e.getClass() != refusal || e.getMessage().contains("java.")) {
                    throw new AssertionError("seed " + seed + ", run " + run + ": " + e + " from " + text, e);
                }
                refused++;
            }
        }
        assertThat(refused).isStrictlyBetween(0, total);
    }

    private static String mutate(String text, Random random) {
        List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
        String odd = ODD.get(random.nextInt(ODD.size()));
        if (tokens.isEmpty()) {
            return odd;
        }
        var token = tokens.get(random.nextInt(tokens.size()));
        int at = random.nextInt(text.length());
        var changed = new StringBuilder(text);
        return switch (random.nextInt(7)) {
            case 0 -> changed.insert(at, odd).toString();
            case 1 -> changed.delete(at, at + 1 + random.nextInt(20)).toString();
            case 2 ->
                changed.replace(at, at + 1, Character.toString(' ' + random.nextInt(95)))
                        .toString();
            case 3 ->
                changed.replace(
                                token.start(),
                                token.end(),
                                tokens.get(random.nextInt(tokens.size())).group())
                        .toString();
            case 4 -> changed.replace(token.start(), token.end(), odd).toString();
            case 5 ->
                changed.replace(token.start(), token.end(), '"' + odd + '"').toString();
            default ->
                changed.insert(
                                token.start(),
                                text,
                                token.start(),
                                Math.min(text.length(), token.end() + random.nextInt(60)))
                        .toString();
        };
    }
}
