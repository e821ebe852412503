package dev.kula.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.FileLimits;
import dev.kula.formats.text.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Parses a JSON file in which one top-level list may be huge. Its items are handed on one by one, and not kept. */
public final class JsonFileParser {
    private static final JsonFactory FACTORY = new JsonFactory();

    private final TextFile file;
    private final JsonParser parser;
    private final @Nullable String streamedField;
    private final @Nullable Consumer<LocatedJsonValue> eachItem;

    private JsonFileParser(
            TextFile file,
            JsonParser parser,
            @Nullable String streamedField,
            @Nullable Consumer<LocatedJsonValue> eachItem) {
        this.file = file;
        this.parser = parser;
        this.streamedField = streamedField;
        this.eachItem = eachItem;
    }

    /** Returns the whole document. */
    public static LocatedJsonValue parse(TextFile file) {
        return parse(file, null, null);
    }

    /** Returns the document, in which the streamed list is left empty. With no consumer, its items are skipped. */
    public static LocatedJsonValue parse(
            TextFile file, @Nullable String streamedField, @Nullable Consumer<LocatedJsonValue> eachItem) {
        try (JsonParser parser = FACTORY.createParser(file.text())) {
            return new JsonFileParser(file, parser, streamedField, eachItem).root();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private LocatedJsonValue root() throws IOException {
        try {
            if (parser.nextToken() == null) {
                throw file.error(1, "the file is empty; it should hold a JSON object, in { }");
            }
            LocatedJsonValue root = value(null, "", 0);
            if (parser.nextToken() != null) {
                throw file.error(line(), "more follows the closing brace; a file holds one object");
            }
            return root;
        } catch (JsonProcessingException malformed) {
            throw syntaxError(malformed);
        }
    }

    private LocatedJsonValue value(@Nullable LocatedJsonValue parent, String key, int depth) throws IOException {
        JsonToken token = parser.currentToken();
        LocatedJsonValue value = new LocatedJsonValue(file, line(), parent, key, token, parser.getText());
        if (!token.isStructStart()) {
            return value;
        }
        checkDepth(depth);
        boolean list = token == JsonToken.START_ARRAY;
        Consumer<LocatedJsonValue> keep = list && depth == 1 && key.equals(streamedField) ? eachItem : value::add;
        if (keep == null) {
            skipContents(depth);
            return value;
        }
        for (int index = 0; !parser.nextValue().isStructEnd(); index++) {
            keep.accept(value(value, list ? Integer.toString(index) : parser.currentName(), depth + 1));
        }
        return value;
    }

    private void skipContents(int depth) throws IOException {
        for (JsonToken token = parser.nextValue(); !token.isStructEnd(); token = parser.nextValue()) {
            if (token.isStructStart()) {
                checkDepth(depth + 1);
                skipContents(depth + 1);
            }
        }
    }

    private void checkDepth(int depth) {
        if (depth >= FileLimits.JSON_DEPTH) {
            throw file.error(line(), "over the limit of " + FileLimits.JSON_DEPTH + " levels of nesting");
        }
    }

    private int line() {
        return parser.currentTokenLocation().getLineNr();
    }

    private BadInputException syntaxError(JsonProcessingException malformed) {
        var at = malformed.getLocation() == null ? parser.currentLocation() : malformed.getLocation();
        String message = malformed.getOriginalMessage();
        if (message.startsWith("Number value length")) {
            return file.error(at.getLineNr(), "over the limit of " + FileLimits.NUMBER_DIGITS + " digits for a number");
        }
        if (malformed instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
            return file.error(at.getLineNr(), "the file ends too soon; look for a missing quote, ] or }");
        }
        // Jackson's messages end in advice for programmers.
        String cause = message.replaceFirst("(?s)[:,]? \\(?(enable |not recognized|for \\w+ starting|from `).*", "");
        return file.error(
                at.getLineNr(),
                "not JSON at column " + at.getColumnNr() + ": " + cause
                        + "; JSON takes straight double quotes, no comments and no comma after a last item");
    }
}
