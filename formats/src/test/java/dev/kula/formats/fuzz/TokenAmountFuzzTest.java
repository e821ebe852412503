package dev.kula.formats.fuzz;

import dev.kula.formats.BadInputException;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TokenAmountFuzzTest {
    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anyTextGivesAnAmountOrItsCause() throws IOException {
        NetworkConfig network = ParserFuzzTest.NETWORK;
        Fuzzer.run(
                3000,
                BadInputException.class,
                text -> TokenAmountParser.parse("--give", text, network),
                "1.5 ETH",
                "4,500.25 USDC",
                "2e3 USDC",
                "7 " + network.assets().getLast().asset());
    }
}
