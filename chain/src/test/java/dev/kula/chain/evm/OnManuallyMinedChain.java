package dev.kula.chain.evm;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.LocalNode;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Gives a test class a real chain that mines only when told to. */
abstract class OnManuallyMinedChain {
    static Devnet devnet;
    static LocalNode node;

    @BeforeAll
    static void start() {
        devnet = Devnet.start(DevnetOptions.DEFAULT.withBlockTime(Duration.ofHours(1)));
        node = devnet.node(Devnet.FIRST);
    }

    @AfterAll
    static void stop() {
        devnet.close();
    }

    static void mine(int blocks) {
        node.call("anvil_mine", blocks);
    }
}
