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

/** The {@code #!} lines of a wants file. */
final class WantListOptions {
    /** The options with no value that Kula follows. */
    enum Flag {
        CASE_SENSITIVE,
        REQUIRE_COLONS,
        REQUIRE_USERNAMES,
        ALLOW_DUMMIES,
        SHOW_MISSING,
        HIDE_ERRORS,
        HIDE_REPEATS,
        /** Kula never lists the items that stay home. */
        HIDE_NONTRADES
    }

    private static final List<String> UNFOLLOWED_FLAGS = List.of(
            "SHRINK-VERBOSE",
            "SHOW-WANTS",
            "SHOW-ELAPSED-TIME",
            "HIDE-LOOPS",
            "HIDE-SUMMARY",
            "HIDE-STATS",
            "SORT-BY-ITEM",
            "VERBOSE",
            "DEBUG");
    private static final List<String> SETTINGS =
            List.of("SMALL-STEP", "BIG-STEP", "NONTRADE-COST", "ITERATIONS", "SEED", "SHRINK", "METRIC");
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
        return flags.contains(flag);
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
        } else if (UNFOLLOWED_FLAGS.contains(word)) {
            ignore(word, line);
        } else if (SETTINGS.contains(parts[0])) {
            set(parts[0], parts.length == 2 ? parts[1] : "", line);
        } else {
            List<String> known = new ArrayList<>(FLAGS.keySet());
            List.of(SCHEMES.keySet(), UNFOLLOWED_FLAGS, SETTINGS).forEach(known::addAll);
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
