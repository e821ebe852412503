package dev.kula.protocol.asset;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.kula.protocol.Require;

/** An asset on no chain, which passes only between one owner's offers and joins them into one seat. */
public record RelayAsset(String name) implements Asset {
    private static final int LONGEST = 128;

    public RelayAsset {
        Require.that(name.startsWith("%") && name.length() <= LONGEST, "a relay is % and up to 127 characters");
        Require.that(
                name.codePoints()
                        .noneMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE),
                "a relay's name holds only printable characters");
    }

    @JsonValue
    @Override
    public String toString() {
        return name;
    }
}
