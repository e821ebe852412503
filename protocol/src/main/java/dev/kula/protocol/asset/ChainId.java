package dev.kula.protocol.asset;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.kula.protocol.Require;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An EVM chain. It prints as CAIP-2, such as {@code eip155:31337}. */
public record ChainId(long number) {
    private static final Pattern FORM = Pattern.compile("eip155:([1-9][0-9]{0,17})");

    public ChainId {
        Require.that(number > 0, "a chain id is more than 0");
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static ChainId parse(String text) {
        Matcher form = FORM.matcher(text);
        Require.that(form.matches(), "a chain is written like eip155:31337");
        return new ChainId(Long.parseLong(form.group(1)));
    }

    @JsonValue
    @Override
    public String toString() {
        return "eip155:" + number;
    }
}
