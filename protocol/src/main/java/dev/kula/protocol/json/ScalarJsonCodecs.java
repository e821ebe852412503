package dev.kula.protocol.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.kula.protocol.MemoizingCache;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The JSON forms of numbers and times. Amounts are decimal strings, which every language reads exactly. Times and
 * durations are whole seconds.
 */
final class ScalarJsonCodecs {
    private static final int LONGEST = 200;
    private static final Pattern INTEGER = Pattern.compile("[0-9]{1,200}");
    private static final Pattern DECIMAL = Pattern.compile("[0-9]{1,100}(\\.[0-9]{1,100})?");
    private static final Pattern SECONDS = Pattern.compile("[0-9]{1,13}");

    private ScalarJsonCodecs() {}

    static SimpleModule module() {
        SimpleModule module = new SimpleModule();
        // Conversions are cached. Some numbers, such as the 78-digit "no limit", are in nearly every offer and are slow
        // to convert.
        var numbers = new MemoizingCache<String, BigInteger>(BigInteger::new);
        var digits = new MemoizingCache<BigInteger, Object>(BigInteger::toString);
        add(module, BigInteger.class, INTEGER, "a whole number", numbers::get, digits::get);
        add(module, BigDecimal.class, DECIMAL, "a decimal number", BigDecimal::new, BigDecimal::toPlainString);
        add(
                module,
                Instant.class,
                SECONDS,
                "seconds since 1970",
                text -> Instant.ofEpochSecond(Long.parseLong(text)),
                Instant::getEpochSecond);
        add(
                module,
                Duration.class,
                SECONDS,
                "whole seconds",
                text -> Duration.ofSeconds(Long.parseLong(text)),
                Duration::toSeconds);
        return module;
    }

    private static <T> void add(
            SimpleModule module,
            Class<T> type,
            Pattern form,
            String expected,
            Function<String, T> read,
            Function<T, Object> write) {
        module.addSerializer(type, new JsonSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                provider.defaultSerializeValue(write.apply(value), out);
            }
        });
        module.addDeserializer(type, new JsonDeserializer<T>() {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
                JsonToken token = in.currentToken();
                if (token.isScalarValue() && in.getTextLength() > LONGEST) {
                    throw JsonMappingException.from(in, "a number has at most 200 digits");
                }
                if (!token.isScalarValue() || !form.matcher(in.getText()).matches()) {
                    throw JsonMappingException.from(in, "expected " + expected);
                }
                return read.apply(in.getText());
            }
        });
    }
}
