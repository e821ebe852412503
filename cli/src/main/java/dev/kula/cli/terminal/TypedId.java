package dev.kula.cli.terminal;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.ShortId;
import java.util.Collection;
import java.util.Optional;

/** An id from the command line, whole or short. Whatever is wrong with it is bad input. */
public record TypedId(String text, ShortId id) {
    public static TypedId of(String text, int leastDigits) {
        try {
            return new TypedId(text, ShortId.parse(text, leastDigits));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(DisplayText.quoted(text) + " " + e.getMessage(), e);
        }
    }

    /** The one candidate that it stands for, if any. If it stands for several, the refusal lists them. */
    public <T> Optional<T> among(Collection<T> candidates) {
        try {
            return id.among(candidates);
        } catch (IllegalArgumentException ambiguous) {
            throw refusal(String.valueOf(ambiguous.getMessage()));
        }
    }

    public BadInputException refusal(String cause) {
        return new BadInputException(DisplayText.quoted(text) + " " + cause);
    }
}
