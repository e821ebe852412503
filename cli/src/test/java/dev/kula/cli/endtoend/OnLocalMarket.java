package dev.kula.cli.endtoend;

import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.SampleAssets;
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
        market = new LocalMarket(home, DevnetOptions.DEFAULT.withJointLocks(hasJointLocks()), SampleAssets::install);
        trade = new TwoPartyTradeFixture(market);
    }

    boolean hasJointLocks() {
        return false;
    }

    @AfterEach
    void close() {
        market.close();
    }
}
