package dev.kula.formats.market;

import dev.kula.formats.market.WantListOptions.Flag;
import dev.kula.formats.text.TextFile;
import dev.kula.matching.Asset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One line of a wants file: {@code (user name) OFFERED : WANT WANT ; WANT}.
 *
 * @param wants the text after the offered item and its colon
 */
record WantListLine(int line, @Nullable String user, String item, String wants) {
    static WantListLine parse(TextFile file, int line, String text, WantListOptions options) {
        BiConsumer<Boolean, String> require = (holds, problem) -> {
            if (!holds) {
                throw file.error(line, problem + "; a want list reads (user) ITEM : WANT WANT ; WANT");
            }
        };
        String user = null;
        String rest = text;
        if (text.startsWith("(")) {
            int close = text.indexOf(')');
            require.accept(close >= 0, "the username has no closing bracket");
            user = text.substring(1, close);
            rest = text.substring(close + 1);
            require.accept(!user.isBlank(), "the username is empty");
            require.accept(user.chars().noneMatch(c -> "(:;".indexOf(c) >= 0), "the username holds one of ( : ;");
        }
        require.accept(rest.indexOf('(') < 0 && rest.indexOf(')') < 0, "a bracket stands outside the username");
        require.accept(user != null || !options.has(Flag.REQUIRE_USERNAMES), "REQUIRE-USERNAMES needs a username");

        int colon = rest.indexOf(':');
        require.accept(colon == rest.lastIndexOf(':'), "there is more than one colon");
        require.accept(colon >= 0 || !options.has(Flag.REQUIRE_COLONS), "REQUIRE-COLONS needs a colon");
        List<String> head = words(colon < 0 ? rest : rest.substring(0, colon));
        require.accept(!head.isEmpty(), "no item is offered");
        String item = head.getFirst();
        require.accept(!item.equals(";"), "a semicolon stands before the offered item");
        require.accept(colon < 0 || head.size() == 1, "more than the offered item stands before the colon");
        return new WantListLine(
                line, user, item, rest.substring(colon < 0 ? rest.indexOf(item) + item.length() : colon + 1));
    }

    /** Splits at white space. A semicolon is always a word of its own. */
    static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int at = 0; at <= text.length(); at++) {
            char next = at < text.length() ? text.charAt(at) : ' ';
            if (next <= ' ' || next == ';') {
                if (at > start) {
                    words.add(text.substring(start, at));
                }
                if (next == ';') {
                    words.add(";");
                }
                start = at + 1;
            }
        }
        return words;
    }

    boolean isDummy() {
        return Asset.isRelay(item);
    }

    /** The id of this list's offer, and the name of the asset that it gives. */
    String id() {
        return assetNamed(item);
    }

    String owner() {
        return user == null ? item : user;
    }

    /** A dummy is private to the user who names it. */
    String assetNamed(String word) {
        return Asset.isRelay(word) ? word + "@" + user : word;
    }
}
