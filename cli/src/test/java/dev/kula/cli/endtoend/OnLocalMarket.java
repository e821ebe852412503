package dev.kula.cli.endtoend;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a market of its own, so that tests can run side by side. */
abstract class OnLocalMarket {
    LocalMarket market;
    TwoPartyTradeFixture trade;

    @BeforeEach
    void open(@TempDir Path home) throws IOException {
        market = new LocalMarket(home);
        trade = new TwoPartyTradeFixture(market);
    }

    @AfterEach
    void close() {
        market.close();
    }
}
