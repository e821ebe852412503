package dev.kula.cli.offer;

import dev.kula.cli.fuzz.Fuzzer;
import dev.kula.cli.fuzz.ParsersTest;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.protocol.network.Network;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TypedAmountFuzzTest {
    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anyTextGivesAnAmountOrItsCause() throws IOException {
        Network network = ParsersTest.NETWORK;
        Fuzzer.run(
                3000,
                BadInputException.class,
                text -> TypedAmount.parse("--give", text, network),
                "1.5 ETH",
                "4,500.25 USDC",
                "2e3 USDC",
                "7 " + network.assets().getLast().asset());
    }
}
