package dev.kula.protocol.crypto;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.random.RandomGenerator;

/** A seat's secret: exactly 32 bytes, so that it fits every chain. Its {@code toString} hides it. */
public record Secret(@JsonValue Bytes32 value) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Secret {}

    public static Secret random(RandomGenerator random) {
        return new Secret(Bytes32.random(random));
    }

    public Bytes32 hash() {
        return Bytes32.sha256(value.toArray());
    }

    @Override
    public String toString() {
        return "<secret>";
    }
}
