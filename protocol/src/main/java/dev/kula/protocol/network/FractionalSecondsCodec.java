package dev.kula.protocol.network;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Pattern;

/**
 * Reads and writes a duration as JSON seconds with up to three decimals. Whole seconds are written without decimals.
 */
final class FractionalSecondsCodec {
    private static final int DECIMALS = 3;
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,13}(\\.[0-9]{1,20})?([eE][-+]?[0-9]{1,2})?");

    private FractionalSecondsCodec() {}

    static final class Reader extends JsonDeserializer<Duration> {
        @Override
        public Duration deserialize(JsonParser in, DeserializationContext context) throws IOException {
            if (in.currentToken().isScalarValue()
                    && NUMBER.matcher(in.getText()).matches()) {
                BigDecimal millis =
                        new BigDecimal(in.getText()).movePointRight(DECIMALS).stripTrailingZeros();
                if (millis.scale() <= 0 && millis.toBigInteger().bitLength() < Long.SIZE) {
                    return Duration.ofMillis(millis.longValueExact());
                }
            }
            throw JsonMappingException.from(in, "expected seconds, with at most three decimals");
        }
    }

    static final class Writer extends JsonSerializer<Duration> {
        @Override
        public void serialize(Duration span, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (span.toNanosPart() == 0) {
                out.writeNumber(span.toSeconds());
            } else {
                out.writeNumber(BigDecimal.valueOf(span.toMillis(), DECIMALS).stripTrailingZeros());
            }
        }
    }
}
