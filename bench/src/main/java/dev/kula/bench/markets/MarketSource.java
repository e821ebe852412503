package dev.kula.bench.markets;

import dev.kula.formats.BadInputException;
import dev.kula.formats.market.MarketFile;
import dev.kula.matching.Market;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A market as the command line names it: a file, or a family with a size and perhaps a seed. */
public record MarketSource(String text) implements Serializable {
    public static final String HELP = "A file, or FAMILY:OFFERS[:SEED] with the family linked, open, items or limit.";

    private static final Pattern GENERATED =
            Pattern.compile("(linked|open|items|limit):([1-9]\\d{0,6})(?::(\\d{1,18}))?");

    public MarketSource {
        if (!GENERATED.matcher(text).matches() && !Files.isRegularFile(Path.of(text))) {
            throw new BadInputException(text + " is no file, nor a generated market such as open:1000");
        }
    }

    public String name() {
        return String.valueOf(Path.of(text).getFileName()).replaceFirst("\\.(txt|json)$", "");
    }

    public Market load() {
        Matcher parts = GENERATED.matcher(text);
        if (!parts.matches()) {
            return MarketFile.read(Path.of(text)).market();
        }
        long seed = Long.parseLong(Objects.requireNonNullElse(parts.group(3), "1"));
        return MarketFamily.valueOf(parts.group(1).toUpperCase(Locale.ROOT))
                .generate(Integer.parseInt(parts.group(2)), seed);
    }
}
