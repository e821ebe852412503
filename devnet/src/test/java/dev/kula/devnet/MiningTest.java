package dev.kula.devnet;

import static dev.kula.devnet.Devnet.FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.utils.Numeric;

class MiningTest {
    private final Credentials key = DevnetWallet.randomKey(new Random(1));
    private final Address sender = Address.parse(key.getAddress());

    @Test
    void minesEveryTransactionOfABurst() {
        try (LocalNode node = LocalNode.start(FIRST, Duration.ZERO, 0)) {
            node.fund(sender, DevnetWallet.ETHER);

            for (int nonce = 0; nonce < 50; nonce++) {
                send(node, nonce);
            }

            await().until(() -> mined(node) == 50);
        }
    }

    @Test
    void aBlockTimeHoldsBackTransactionsButNotSetUp() throws Exception {
        try (Devnet devnet = Devnet.start(DevnetOptions.DEFAULT.withBlockTime(Duration.ofHours(1)))) {
            LocalNode node = devnet.node(FIRST);
            ChainAsset token = devnet.deployErc20(FIRST, "X", 0);
            devnet.mint(
                    sender,
                    new Amount(token, BigInteger.TEN),
                    new Amount(ChainAsset.nativeOf(FIRST), DevnetWallet.ETHER));
            assertThat(DevnetWallet.balance(devnet, sender, token)).isEqualTo(10);

            send(node, 0);
            await().during(Duration.ofMillis(1200)).until(() -> mined(node) == 0);
            node.mine();
            assertThat(mined(node)).isOne();
            assertThat(devnet.network().oldestHead()).isGreaterThan(Duration.ofHours(1));
        }
    }

    private void send(LocalNode node, int nonce) {
        var transfer = RawTransaction.createEtherTransaction(
                BigInteger.valueOf(nonce),
                DevnetWallet.GAS_PRICE,
                BigInteger.valueOf(21_000),
                Address.ZERO.toString(),
                BigInteger.ONE);
        byte[] signed = TransactionEncoder.signMessage(transfer, FIRST.number(), key);
        node.call("eth_sendRawTransaction", Numeric.toHexString(signed));
    }

    private int mined(LocalNode node) {
        return node.ask(node.web3j().ethGetTransactionCount(sender.toString(), DefaultBlockParameterName.LATEST))
                .getTransactionCount()
                .intValueExact();
    }
}
