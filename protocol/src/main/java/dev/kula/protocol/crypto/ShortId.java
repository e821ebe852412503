package dev.kula.protocol.crypto;

import dev.kula.protocol.Require;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * An id or an address as logs and pages shorten it: its first digits, or its first and last around an ellipsis. A whole
 * id is a short id too, which matches only itself.
 */
public final class ShortId {
    /** As many digits as {@link Bytes32#brief} prints. */
    public static final int BRIEF_DIGITS = 8;

    private static final int ALL_DIGITS = 2 * Bytes32.LENGTH;
    private static final int MOST_LISTED = 10;
    private static final Pattern FORM =
            Pattern.compile("(?:0x)?([0-9a-f]{1,64})(?:(?:\u2026|\\.{2,3})([0-9a-f]{0,63}))?");

    private final String head;
    private final String tail;

    private ShortId(String head, String tail) {
        this.head = head;
        this.tail = tail;
    }

    /** Reads an id of which at least the first {@code leastDigits} are given, in either case and with or without 0x. */
    public static ShortId parse(String text, int leastDigits) {
        Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        Require.that(
                parts.matches() && parts.group(1).length() >= leastDigits,
                "is no id; write 0x and its 64 hexadecimal digits, or "
                        + (leastDigits > 1 ? "at least the first " + leastDigits : "the first few"));
        return new ShortId(parts.group(1), Objects.requireNonNullElse(parts.group(2), ""));
    }

    /** The id, if every digit was given. */
    public Optional<Bytes32> whole() {
        return head.length() == ALL_DIGITS ? Optional.of(Bytes32.parse(prefix())) : Optional.empty();
    }

    /** 0x and the first digits. */
    public String prefix() {
        return "0x" + head;
    }

    /** Whether this is short for an id or an address, given in full as 0x and its digits. */
    public boolean matches(String full) {
        String digits = full.toLowerCase(Locale.ROOT);
        return digits.startsWith(prefix()) && digits.endsWith(tail);
    }

    /**
     * The candidate that this is short for, if any.
     *
     * @throws IllegalArgumentException with the candidates, if it is short for several
     */
    public <T> Optional<T> among(Collection<T> candidates) {
        List<T> found = candidates.stream()
                .filter(each -> matches(each.toString()))
                .distinct()
                .toList();
        Require.that(
                found.size() <= 1,
                "is ambiguous; give more digits of one of these: "
                        + found.stream()
                                .limit(MOST_LISTED)
                                .map(Object::toString)
                                .collect(Collectors.joining(", "))
                        + (found.size() > MOST_LISTED ? " and " + (found.size() - MOST_LISTED) + " more" : ""));
        return found.stream().findFirst();
    }

    @Override
    public String toString() {
        return prefix() + (tail.isEmpty() ? "" : "..." + tail);
    }
}
