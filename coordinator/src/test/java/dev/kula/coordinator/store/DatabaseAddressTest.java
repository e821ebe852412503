package dev.kula.coordinator.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseAddressTest {
    @Test
    void aUrlGivesTheDriverItsOptionsAndShowsNoPassword() {
        var address = DatabaseAddress.parse("postgres://kula:p%40ss+w@one:5432,two/market?sslmode=require");

        assertThat(address)
                .isEqualTo(new DatabaseAddress.Server(
                        "one:5432,two/market", Map.of("user", "kula", "password", "p@ss+w", "sslmode", "require")))
                .hasToString("postgresql://one:5432,two/market");
        assertThat(DatabaseAddress.parse("jdbc:postgresql://[::1]/market?password=hidden"))
                .hasToString("postgresql://[::1]/market");
    }

    @ParameterizedTest
    @ValueSource(strings = {"kula.db", "./postgresql:odd", "/data/a b.db"})
    void anythingWithoutASchemeIsAFile(String text) {
        assertThat(DatabaseAddress.parse(text)).isEqualTo(new DatabaseAddress.File(Path.of(text)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgressql://kula:hidden@host/market",
                "postgresql:/kula:hidden@host/market",
                "postgresql://kula:hidden@host",
                "postgresql://kula:hid/den@host/market",
                "postgresql://kula:hid%zz@host/market",
                "postgresql://host/market?hidden",
                "host=db password=hidden"
            })
    void aMisspeltUrlIsRefusedWithoutBeingQuoted(String text) {
        assertThatThrownBy(() -> DatabaseAddress.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageNotContaining("hid");
    }
}
