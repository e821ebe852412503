package dev.kula.coordinator.store;

import dev.kula.protocol.Require;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a coordinator's database is. Its {@code toString} never includes a password. */
public sealed interface DatabaseAddress {
    /** A SQLite file, which one coordinator has to itself. */
    record File(Path path) implements DatabaseAddress {
        @Override
        public String toString() {
            return path.toString();
        }
    }

    /**
     * A PostgreSQL database, which several coordinators may share.
     *
     * @param place the hosts and the database, as in {@code db1:5432,db2/kula}
     * @param options the JDBC driver's options, including {@code user} and {@code password}
     */
    record Server(String place, Map<String, String> options) implements DatabaseAddress {
        private static final Pattern URL = Pattern.compile(
                "(?:jdbc:)?postgres(?:ql)?://(?:([^:@/]*)(?::([^@/]*))?@)?([\\w.,:\\[\\]-]+/[^?@/]+)(?:\\?(.*))?");

        public Server {
            options = Map.copyOf(options);
        }

        private static Server parse(String text) {
            Matcher url = URL.matcher(text);
            Require.that(
                    url.matches(),
                    "expected a file, or postgresql://USER@HOST:PORT/DATABASE; write @ and / in a password as %40 and %2F");
            Map<String, String> options = new HashMap<>();
            Optional.ofNullable(url.group(1)).ifPresent(user -> options.put("user", decode(user)));
            Optional.ofNullable(url.group(2)).ifPresent(password -> options.put("password", decode(password)));
            for (String option : Objects.requireNonNullElse(url.group(4), "").split("&", -1)) {
                String[] sides = option.split("=", 2);
                Require.that(option.isEmpty() || sides.length == 2, "an option after the ? is written NAME=VALUE");
                if (sides.length == 2) {
                    options.put(sides[0], decode(sides[1]));
                }
            }
            return new Server(url.group(3), options);
        }

        private static String decode(String text) {
            Require.that(
                    !Pattern.compile("%(?!\\p{XDigit}{2})").matcher(text).find(), "write % in a database's URL as %25");
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        }

        @Override
        public String toString() {
            return "postgresql://" + place;
        }
    }

    /**
     * Reads a path or a URL. A misspelt URL is refused, or it would become a file that no other coordinator sees.
     *
     * @throws IllegalArgumentException with a message that quotes none of the text
     */
    static DatabaseAddress parse(String text) {
        return text.matches("(?s)([A-Za-z][\\w+.-]+:|(host|dbname|user|password|port|service)=).*")
                ? Server.parse(text)
                : new File(Path.of(text));
    }
}
