package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.methods.response.Log;

class TokenTransferLogReaderTest {
    private static Stream<Integer> idsIn(String event, int... words) {
        var log = new Log();
        log.setTopics(List.of(Hash.sha3String(event)));
        log.setData(Arrays.stream(words).mapToObj("%064x"::formatted).collect(Collectors.joining("", "0x", "")));
        return TokenTransferLogReader.tokenIds(log).map(BigInteger::intValueExact);
    }

    @Test
    void aTransferOfNoneNamesNoToken() {
        String single = "TransferSingle(address,address,address,uint256,uint256)";
        String batch = "TransferBatch(address,address,address,uint256[],uint256[])";

        assertThat(idsIn(single, 7, 1)).containsExactly(7);
        assertThat(idsIn(single, 7, 0)).isEmpty();
        assertThat(idsIn(batch, 64, 192, 3, 7, 8, 9, 3, 1, 0, 5)).containsExactly(7, 9);
        assertThat(idsIn(batch, 64)).isEmpty();
    }
}
