package dev.kula.cli.endtoend;

import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.SampleAssets;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a market of its own, so that tests can run side by side. */
abstract class OnLocalMarket {
    /** The tag of a test whose market has joint locks. */
    static final String JOINT_LOCKS = "joint-locks";

    LocalMarket market;
    TwoPartyTradeFixture trade;

    @BeforeEach
    void open(@TempDir Path home, TestInfo test) throws IOException {
        market = new LocalMarket(
                home,
                DevnetOptions.DEFAULT.withJointLocks(test.getTags().contains(JOINT_LOCKS)),
                SampleAssets::install);
        trade = new TwoPartyTradeFixture(market);
    }

    @AfterEach
    void close() {
        market.close();
    }
}
