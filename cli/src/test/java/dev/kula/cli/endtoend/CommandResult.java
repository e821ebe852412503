package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.cli.Kula;
import dev.kula.protocol.json.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A command run to its end in this process. */
record CommandResult(int status, String out, String err) {
    static CommandResult kula(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Kula.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new CommandResult(status, out.toString(), err.toString());
    }

    /** Some fields of each item, joined by spaces. */
    static List<String> each(JsonNode items, String... fields) {
        return items.valueStream()
                .map(item -> Stream.of(fields)
                        .map(field -> item.path(field).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    JsonNode json() {
        assertThat(status).as(err).isZero();
        assertThat(out).hasLineCount(1);
        return Json.read(out, JsonNode.class);
    }

    void isRefused(String... words) {
        assertThat(err).contains(words).doesNotContain("\tat ");
        assertThat(status).isEqualTo(2);
        assertThat(out).isEmpty();
    }
}
