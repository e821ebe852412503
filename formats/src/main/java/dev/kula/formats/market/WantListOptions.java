package dev.kula.formats.market;

import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.FileLimits;
import dev.kula.formats.text.SpellingSuggester;
import dev.kula.formats.text.TextFile;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code #!} lines of a wants file. */
final class WantListOptions {
    /** The options with no value that Kula follows. */
    enum Flag {
        CASE_SENSITIVE,
        REQUIRE_COLONS,
        REQUIRE_USERNAMES,
        REQUIRE_OFFICIAL_NAMES,
        ALLOW_DUMMIES,
        SHOW_MISSING,
        HIDE_ERRORS,
        HIDE_REPEATS,
        /** Kula never lists the items that stay home. */
        HIDE_NONTRADES
    }

    private static final List<String> UNFOLLOWED_FLAGS = List.of("SHRINK-VERBOSE", "VERBOSE", "DEBUG");
    private static final List<String> SETTINGS =
            List.of("SMALL-STEP", "BIG-STEP", "NONTRADE-COST", "ITERATIONS", "SEED", "SHRINK", "METRIC");
    /** TradeMaximizerOz requires these, to label its report. They have no effect on who trades. */
    private static final List<String> DESCRIPTIONS =
            List.of("GEEKLIST", "CODE-DIGITS", "CODE-LETTERS", "YEAR", "MONTH");
    /** Options of these families only shape a solver's output, and each fork adds its own. */
    private static final Pattern OUTPUT_OPTION = Pattern.compile("(SHOW|HIDE|SORT)-[A-Z_-]{1,40}");

    private static final Map<String, Flag> FLAGS = new LinkedHashMap<>();
    private static final Map<String, WantPriorityScheme> SCHEMES = new LinkedHashMap<>();

    static {
        for (Flag flag : Flag.values()) {
            FLAGS.put(flag.name().replace('_', '-'), flag);
        }
        for (WantPriorityScheme scheme : EnumSet.complementOf(EnumSet.of(WantPriorityScheme.NONE))) {
            SCHEMES.put(scheme.name() + "-PRIORITIES", scheme);
        }
    }

    private final TextFile file;
    private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
    private final Map<String, String> warningByOption = new LinkedHashMap<>();
    private WantPriorityScheme scheme = WantPriorityScheme.NONE;
    private long smallStep = 1;
    private long bigStep = 9;
    private @Nullable Long nontradeCost;
    private boolean isOzDialect;

    WantListOptions(TextFile file) {
        this.file = file;
    }

    void read(List<String> words, int line) {
        if (words.isEmpty()) {
            throw file.error(line, "no option follows #!; name one, or remove the line");
        }
        words.forEach(word -> read(word.toUpperCase(Locale.ROOT), line));
    }

    boolean has(Flag flag) {
        // TradeMaximizerOz always allows dummies, and reads a list that lacks its colon.
        return switch (flag) {
            case ALLOW_DUMMIES -> isOzDialect || flags.contains(flag);
            case REQUIRE_COLONS -> !isOzDialect && flags.contains(flag);
            default -> flags.contains(flag);
        };
    }

    WantPriorityScheme scheme() {
        return scheme;
    }

    long smallStep() {
        return smallStep;
    }

    long bigStep() {
        return bigStep;
    }

    /** Null if the file does not set it. */
    @Nullable
    Long nontradeCost() {
        return nontradeCost;
    }

    /** One for each option that Kula knows but does not follow. */
    List<String> warnings() {
        return List.copyOf(warningByOption.values());
    }

    private void read(String word, int line) {
        String[] parts = word.split("=", 2);
        if (FLAGS.containsKey(word)) {
            flags.add(FLAGS.get(word));
        } else if (SCHEMES.containsKey(word)) {
            scheme = SCHEMES.get(word);
        } else if (UNFOLLOWED_FLAGS.contains(word)
                || OUTPUT_OPTION.matcher(word).matches()) {
            ignore(word, line);
        } else if (DESCRIPTIONS.contains(parts[0])) {
            isOzDialect |= parts[0].equals("GEEKLIST");
            warningByOption.putIfAbsent(
                    parts[0], file.warning(line, "the option " + parts[0] + " only describes the trade; ignored"));
        } else if (SETTINGS.contains(parts[0])) {
            set(parts[0], parts.length == 2 ? parts[1] : "", line);
        } else {
            List<String> known = new ArrayList<>(FLAGS.keySet());
            List.of(SCHEMES.keySet(), UNFOLLOWED_FLAGS, SETTINGS, DESCRIPTIONS).forEach(known::addAll);
            String advice = known.contains(parts[0])
                    ? parts[0] + " takes no value"
                    : SpellingSuggester.suggest(parts[0], known, "remove it");
            throw file.error(line, "unknown option " + DisplayText.quoted(word) + "; " + advice);
        }
    }

    private void set(String option, String value, int line) {
        boolean positive = value.matches("[1-9]\\d*");
        switch (option) {
            case "SMALL-STEP", "BIG-STEP" -> expect(fits(value, Integer.SIZE), option, "0 to 2^31-1", line);
            case "ITERATIONS" -> expect(positive && fits(value, Integer.SIZE), option, "1 to 2^31-1", line);
            case "SHRINK" -> expect(value.matches("\\d"), option, "0 to 9", line);
            case "METRIC" -> expect(!value.isEmpty(), option, "a name", line);
            default -> expect(positive && fits(value, Long.SIZE), option, "1 to 2^63-1", line);
        }
        switch (option) {
            case "SMALL-STEP" -> smallStep = Long.parseLong(value);
            case "BIG-STEP" -> bigStep = Long.parseLong(value);
            case "NONTRADE-COST" -> nontradeCost = Long.parseLong(value);
            default -> ignore(option, line);
        }
    }

    /** Whether these are digits alone, and fit a signed integer of so many bits. */
    static boolean fits(String digits, int bits) {
        return digits.length() <= FileLimits.NUMBER_DIGITS
                && digits.matches("\\d+")
                && new BigInteger(digits).bitLength() < bits;
    }

    private void expect(boolean holds, String option, String values, int line) {
        if (!holds) {
            throw file.error(line, option + " has a bad value; write " + option + "= and then " + values);
        }
    }

    private void ignore(String option, int line) {
        String instead = option.equals("SEED") ? "; use --seed" : "";
        warningByOption.putIfAbsent(option, file.warning(line, "Kula does not follow the option " + option + instead));
    }
}
