package dev.kula.formats.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds what a mistyped word was meant to be. */
public final class SpellingSuggester {
    private static final int LONGEST_COMPARED = 64;

    private SpellingSuggester() {}

    /** Returns "did you mean ...?" if a known word is spelt nearly alike, and otherwise the advice given. */
    public static String suggest(String word, Collection<String> known, String otherwise) {
        return nearest(word, known)
                .map(near -> "did you mean " + DisplayText.quoted(near) + "?")
                .orElse(otherwise);
    }

    private static Optional<String> nearest(String word, Collection<String> known) {
        int tolerated = word.length() <= 4 ? 1 : 2;
        return known.stream()
                .filter(each -> each.length() <= LONGEST_COMPARED && word.length() <= LONGEST_COMPARED)
                .filter(each -> distance(word, each) <= tolerated)
                .min(Comparator.comparingInt(each -> distance(word, each)));
    }

    /** Edit distance, blind to case, in which swapping two neighbours is one edit. */
    private static int distance(String first, String second) {
        String a = first.toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], 1 + edits[i - 2][j - 2]);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
