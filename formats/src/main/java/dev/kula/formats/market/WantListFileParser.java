package dev.kula.formats.market;

import dev.kula.formats.market.WantListOptions.Flag;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Parses a wants file into its options, at most one block of official names, and its want lists. */
final class WantListFileParser {
    private static final String BEGIN = "!BEGIN-OFFICIAL-NAMES";
    private static final String END = "!END-OFFICIAL-NAMES";
    private static final char[] NO_BREAK_SPACES = {0x00A0, 0x2007, 0x202F};

    private enum FileSection {
        OPTIONS,
        NAMES,
        LISTS
    }

    private final TextFile file;
    private final WantListOptions options;
    private final Map<String, Integer> lineByOfficialName = new LinkedHashMap<>();
    private final List<WantListLine> lists = new ArrayList<>();
    private FileSection part = FileSection.OPTIONS;
    private int namesBlockLine;

    WantListFileParser(TextFile file) {
        this.file = file;
        this.options = new WantListOptions(file);
        String text = file.text();
        for (char space : NO_BREAK_SPACES) {
            text = text.replace(space, ' ');
        }
        Iterator<String> lines = text.lines().iterator();
        for (int line = 1; lines.hasNext(); line++) {
            read(lines.next().trim(), line);
        }
        require(
                hasNamesBlock() || !options.has(Flag.REQUIRE_OFFICIAL_NAMES),
                1,
                "REQUIRE-OFFICIAL-NAMES needs a block of names; start one with " + BEGIN);
    }

    WantListOptions options() {
        return options;
    }

    List<WantListLine> lists() {
        return lists;
    }

    Map<String, Integer> lineByOfficialName() {
        return lineByOfficialName;
    }

    boolean hasNamesBlock() {
        return namesBlockLine > 0;
    }

    /** Warnings about what the syntax allows, but the writer is unlikely to have meant. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>(options.warnings());
        if (part == FileSection.NAMES) {
            warnings.add(file.warning(namesBlockLine, "the official names run to the end of the file; add " + END));
        }
        if (lists.isEmpty()) {
            warnings.add(file.warning(1, "the file holds no want list"));
        }
        return warnings;
    }

    private void read(String text, int line) {
        if (text.startsWith("#!")) {
            require(part == FileSection.OPTIONS, line, "options come before names and want lists; move this line up");
            options.read(WantListLine.words(text.substring(2)), line);
        } else if (text.equalsIgnoreCase(BEGIN)) {
            require(!hasNamesBlock(), line, "a second block of official names; join it to the first");
            require(part == FileSection.OPTIONS, line, "official names come before the want lists; move the block up");
            part = FileSection.NAMES;
            namesBlockLine = line;
        } else if (text.equalsIgnoreCase(END)) {
            require(part == FileSection.NAMES, line, "no block of official names is open; start one with " + BEGIN);
            part = FileSection.LISTS;
        } else if (!text.isEmpty() && !text.startsWith("#")) {
            String entry = part == FileSection.NAMES ? officialName(text) : text;
            readEntry(options.has(Flag.CASE_SENSITIVE) ? entry : entry.toUpperCase(Locale.ROOT), line);
        }
    }

    private void readEntry(String entry, int line) {
        require(entry.indexOf('#') < 0, line, "# stands inside a line; put a comment on a line of its own");
        if (part == FileSection.NAMES) {
            require(!entry.isEmpty(), line, "an official name starts with a colon; put the name first");
            require(!entry.startsWith("%"), line, "a dummy cannot be an official name; remove this line");
            Integer earlier = lineByOfficialName.put(entry, line);
            if (earlier != null) {
                throw file.error(line, DisplayText.quoted(entry) + " is also named on line " + earlier + "; keep one");
            }
        } else {
            part = FileSection.LISTS;
            lists.add(WantListLine.parse(file, line, entry, options));
        }
    }

    private static String officialName(String text) {
        int end = 0;
        while (end < text.length() && text.charAt(end) > ' ' && text.charAt(end) != ':') {
            end++;
        }
        return text.substring(0, end);
    }

    private void require(boolean holds, int line, String problem) {
        if (!holds) {
            throw file.error(line, problem);
        }
    }
}
